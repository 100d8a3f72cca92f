/* Names the cause of a byte allocator's fault. */
#include "exercises/heap.h"

/* NOLINTBEGIN(bugprone-suspicious-missing-comma): long sentences are split */
const struct fault_words heap_faults[FAULT_KINDS] = {
    [FAULT_OUTSIDE] = {.kind = "outside",
                       N_("returns memory outside the pages that the heap holds"),
                       N_("An object must lie wholly within pages that the heap holds.")},
    [FAULT_OVERLAP] =
        {.kind = "overlap",
         N_("returns bytes that belong to a live object"),
         N_("No byte may belong to two live objects. An object is live until it is freed.")},
    [FAULT_SPOILED] = {.kind = "spoiled",
                       N_("changes a live object, or gives its page back"),
                       N_("An object must keep its contents until it is freed. calloc must clear "
                          "its object, and realloc must copy the old one.")},
    [FAULT_REFUSED] = {.kind = "refused",
                       N_("refuses a request although there is room for it"),
                       N_("A request of up to 2,048 bytes may fail only when pages have run out.")},
    [FAULT_MISALIGNED] = {.kind = "misaligned",
                          N_("returns an address that is not a multiple of 8"),
                          N_("Every object must start at a multiple of 8."),
                          .is_a_bug_of_its_own = true},
    [FAULT_LEAK] = {.kind = "leak",
                    N_("does not make freed memory usable again"),
                    N_("When the same work is repeated, the heap must stop growing."),
                    .is_a_bug_of_its_own = true},
    [FAULT_WASTE] =
        {.kind = "waste",
         N_("spends far more pages than the objects need"),
         N_("Small objects must share pages, and may take at most three times their size."),
         .is_a_bug_of_its_own = true},
    [FAULT_NO_LARGE_SIZES] = {.kind = "no-large-sizes",
                              N_("does not serve requests above 2,048 bytes"),
                              N_("A request above 2,048 bytes must be served too."),
                              .is_a_bug_of_its_own = true},
};
/* NOLINTEND(bugprone-suspicious-missing-comma) */

static enum export call_at(const struct trace *trace, size_t op, unsigned watch) {
    if (op >= trace->op_count)
        return HEAP_INIT;
    if (trace->ops[op].kind == OP_KFREE)
        return HEAP_FREE;
    if ((watch & LAB_BY_REALLOC) && is_a_realloc(trace->ops, trace->op_count, op))
        return HEAP_REALLOC;
    return watch & LAB_BY_CALLOC ? HEAP_CALLOC : HEAP_ALLOC;
}

static void name_call(struct diagnosis *diagnosis, const struct entries *entries,
                      enum export call) {
    static const char *const roles[] = {[HEAP_ALLOC] = "kmalloc",
                                        [HEAP_FREE] = "kfree",
                                        [HEAP_INIT] = "init",
                                        [HEAP_CALLOC] = "calloc",
                                        [HEAP_REALLOC] = "realloc"};
    diagnosis->role = roles[call];
    diagnosis->call = entries->exports[call] ? entries->exports[call] : roles[call];
}

/* What a heap can still hand out cannot be asked, so only a stray write is traced to an earlier
 * call. */
struct diagnosis diagnose_heap(struct machine *machine, const struct trace *trace,
                               const struct verdict *verdict) {
    const struct outcome *outcome = &verdict->outcome;
    enum fault_kind kind = verdict->fault.kind;
    struct diagnosis diagnosis = {heap_faults[kind], .culprit = {.op = verdict->fault.op}};
    if (kind == FAULT_SPOILED && outcome->object_damage >= OBJECT_NOT_ZERO)
        diagnosis.words.deed = N_("returns an object with the wrong contents");
    else if (kind == FAULT_SPOILED)
        diagnosis.culprit = find_culprit(machine, trace, verdict);
    size_t op = diagnosis.culprit.op;
    name_call(&diagnosis, &machine->subject.submission->entries,
              call_at(trace, op, verdict->options.watch));
    if (kind == FAULT_CRASH)
        diagnosis.words = words_for_crash(outcome);
    if (kind == FAULT_CRASH && (op == 0 || op == AT_START))
        diagnosis.line = line_of_crash(machine, outcome);
    return diagnosis;
}

void illustrate_heap(FILE *file, const struct trace *trace, const struct verdict *verdict) {
    (void)trace;
    if (verdict->options.watch & LAB_BY_CALLOC)
        fputs(_("Here each kmalloc of the trace is a call of calloc.\n"), file);
    if (verdict->options.watch & LAB_BY_REALLOC)
        fputs(_("Here a kmalloc and the kfree just after it are one call of realloc.\n"), file);
}
