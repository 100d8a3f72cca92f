/* Names the cause of a byte allocator's fault. */
#include "grader/exercises/exercises.h"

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
    [FAULT_RESERVED_DESCRIPTOR] =
        {.kind = "stray-write",
         N_("writes outside the pages that it holds"),
         N_("A heap may write only to the pages that it took, and to their own struct Page. A "
            "page's memory is at KADDR(page2pa(page)).")},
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
    [FAULT_NO_LARGE_SIZES] =
        {.kind = "no-large-sizes",
         N_("does not serve larger sizes"),
         N_("Every size that fits in memory must be served. If the assignment asks only for "
            "smaller ones, the rubric should say so with the rule heap-largest."),
         .is_a_bug_of_its_own = true},
    [FAULT_NO_REFILL] =
        {.kind = "no-refill",
         N_("leaves room among live objects that is never used again"),
         N_("The room that a freed object leaves must be used again, even while its neighbours "
            "stay live. In a SLUB, a full slab becomes partial at its first free."),
         .is_a_bug_of_its_own = true},
    [FAULT_NOT_MERGED] = {.kind = "not-merged",
                          N_("does not merge free neighbours"),
                          N_("A freed block must merge with a free block just below it, and with "
                             "one just above it."),
                          .is_a_bug_of_its_own = true},
};
/* NOLINTEND(bugprone-suspicious-missing-comma) */

static enum export call_at(const struct trace *trace, size_t op, unsigned watch) {
    if (op >= trace->op_count)
        return HEAP_INIT;
    if (trace->ops[op].kind == OP_KFREE)
        return HEAP_FREE;
    if ((watch & LAB_WITH_NULL) ||
        ((watch & LAB_BY_REALLOC) && is_a_realloc(trace->ops, trace->op_count, op)))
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
    if (call == HEAP_REALLOC && !entries->exports[call])
        call = HEAP_ALLOC;
    diagnosis->role = roles[call];
    diagnosis->call = entries->names[call] ? entries->names[call] : roles[call];
}

/* The store that changed these bytes of a live object. */
static struct source_line line_of_store(struct machine *machine, const struct trace *trace,
                                        const struct verdict *verdict, size_t op) {
    struct changes changes = changes_made_by(machine, trace, op, verdict->options);
    return line_that_wrote(&changes, verdict->fault.actual);
}

static size_t last_realloc_up_to(const struct trace *trace, size_t op) {
    while (op > 0 && !is_a_realloc(trace->ops, trace->op_count, op))
        op--;
    return op;
}

/* What a heap can still hand out cannot be asked. So a fault is traced to an earlier call only if
 * the referee saw that call do it, or if it is a stray write. */
struct diagnosis diagnose_heap(struct machine *machine, const struct trace *trace,
                               const struct verdict *verdict) {
    const struct fault *fault = &verdict->fault;
    struct diagnosis diagnosis = {heap_faults[fault->kind],
                                  .culprit = {.op = fault->cause ? fault->cause - 1 : fault->op}};
    if (fault->deed) {
        diagnosis.words.deed = fault->deed;
    } else if (fault->kind == FAULT_RESERVED_DESCRIPTOR) {
        diagnosis.culprit = find_culprit(machine, trace, verdict);
    } else if (fault->kind == FAULT_OVERLAP && (verdict->options.watch & LAB_BY_REALLOC) &&
               fault->op >= 2 && verdict->outcome.results[fault->op - 1].where == NOWHERE &&
               is_a_realloc(trace->ops, trace->op_count, fault->op - 2)) {
        diagnosis.words.deed = N_("frees the old object, although it returns NULL");
        diagnosis.culprit.op = fault->op - 2;
    } else if (fault->kind == FAULT_SPOILED) {
        diagnosis.culprit = find_culprit(machine, trace, verdict);
        diagnosis.line = line_of_store(machine, trace, verdict, diagnosis.culprit.op);
    } else if (fault->kind == FAULT_LEAK && (verdict->options.watch & LAB_BY_REALLOC) &&
               !fault_on(machine, trace, watching(verdict->options, 0)).kind) {
        diagnosis.culprit.op = last_realloc_up_to(trace, fault->op);
    } else if (fault->kind == FAULT_CRASH) {
        diagnosis.words = words_for_crash(&verdict->outcome);
        if (fault->op == 0 || fault->op == AT_START)
            diagnosis.line = line_of_crash(machine, trace, verdict);
    }
    unsigned watch = verdict->options.watch;
    if ((watch & LAB_WITH_NULL) && fault_on(machine, trace, watching(verdict->options, 0)).kind) {
        watch = 0; /* NULL has nothing to do with it */
    } else if (watch & LAB_WITH_NULL) {
        diagnosis.words = (struct fault_words){
            "null", .deed = N_("goes wrong when it is given NULL"), .is_a_bug_of_its_own = true};
        diagnosis.line = where_it_stopped(machine, verdict);
    }
    const struct misuse *misuse = misuse_to_blame(machine, trace, verdict);
    if (misuse) {
        diagnosis =
            (struct diagnosis){words_for_misuse(misuse->kind),
                               .culprit = {.op = misuse->op == IN_INIT ? AT_START : misuse->op},
                               .line = line_of_place(machine->subject.submission, &misuse->place)};
    }
    name_call(&diagnosis, &machine->subject.submission->entries,
              call_at(trace, diagnosis.culprit.op, watch));
    return diagnosis;
}
