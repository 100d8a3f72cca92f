/* Names a fault's cause. A line is blamed only when a test has shown that it is the one. */
#include "judge/diagnosis.h"

#include "bits.h"
#include "judge/changes.h"
#include "os/base.h"

struct cause {
    const char *kind, *words;
};

static const struct cause misuses[] = {
    [MISUSE_SELF_LINK] = {"self-link", N_("adds a list node after itself")},
    [MISUSE_DELETED_TWICE] = {"deleted-twice",
                              N_("deletes a list node that is on no list, or was already deleted")},
    [MISUSE_ADDED_TWICE] = {"added-twice", N_("adds a list node that is already in that place")},
    [MISUSE_BROKEN_LINK] =
        {"broken-link",
         N_("finds a broken link in a list: a node's neighbour does not point back to it")},
};

static const struct cause damages[] = {
    [DAMAGE_NOT_MERGED] = {"not-merged", N_("leaves free neighbours unmerged")},
    [DAMAGE_LOST] = {"lost", N_("leaves a free block that can no longer be handed out")},
    [DAMAGE_NOT_FREE] = {"false-free", N_("leaves pages recorded as free that are not")},
    [DAMAGE_MISLEADS] =
        {"misfiled",
         N_("records a hole in the wrong place, so that a later request gets the wrong hole")},
    [DAMAGE_CRASHES] =
        {"damaged",
         N_("damages the manager's records, so that a later call crashes or never returns")},
};

static const struct cause faults[] = {
    [FAULT_CRASH] = {"crash", N_("crashes")},
    [FAULT_OUTSIDE] = {"outside", N_("hands out pages that the manager was never given")},
    [FAULT_OVERLAP] = {"overlap", N_("hands out a page that is still allocated")},
    [FAULT_SPOILED] = {"spoiled", N_("writes into a page that the manager does not hold")},
    [FAULT_DESCRIPTOR] = {"descriptor",
                          N_("changes the descriptor of a page that is allocated to someone else")},
    [FAULT_RESERVED_DESCRIPTOR] =
        {"descriptor", N_("changes the descriptor of a page that the manager was never given")},
    [FAULT_REFUSED] = {"refused", N_("refuses a request although there is room for it")},
    [FAULT_COUNT] = {"count", N_("leaves the count of free pages wrong")},
    [FAULT_PLACEMENT] = {"placement", N_("does not place a block where the policy says")},
    [FAULT_CAPACITY] = {"capacity", N_("leaves part of its range unused")},
    [FAULT_TOP_ORDER] = {"top-order", N_("makes no block as large as 1,024 pages")},
};

const char *misuse_in_words(enum misuse_kind kind) {
    return _(misuses[kind].words);
}

static const char *call_at(const struct trace *trace, size_t op) {
    if (op >= trace->op_count)
        return "init_memmap";
    return trace->ops[op].kind == OP_ALLOC ? "alloc_pages" : "free_pages";
}

static struct diagnosis diagnosis_of(struct cause cause, const char *call, struct culprit culprit) {
    return (struct diagnosis){
        cause.kind, call, culprit, {0}, format(_("%s() %s."), call, _(cause.words))};
}

/* A misuse is the cause if leaving out that one kind of list call makes the fault go away. */
static bool is_the_cause(struct machine *machine, const struct trace *trace,
                         const struct misuse *misuse) {
    unsigned skip = misuse->kind == MISUSE_SELF_LINK ? SKIP_SELF_LINKS : SKIP_OTHER_MISUSES;
    if (misuse->kind == MISUSE_NONE || misuse->kind == MISUSE_BROKEN_LINK ||
        (machine->request.flags & skip))
        return false;
    machine->request.flags |= skip;
    bool goes_away = fault_on(machine, trace).kind == FAULT_NONE;
    machine->request.flags &= ~skip;
    return goes_away;
}

static struct diagnosis blame_misuse(const struct machine *machine, const struct trace *trace,
                                     const struct misuse *misuse) {
    struct culprit culprit = {.op = misuse->op < trace->op_count ? misuse->op : AT_START};
    struct diagnosis diagnosis =
        diagnosis_of(misuses[misuse->kind], call_at(trace, culprit.op), culprit);
    diagnosis.line = line_of_place(machine->submission, &misuse->place);
    return diagnosis;
}

/* An assertion about pages or lists only reports what some other line did. */
static bool assertion_only_reports(const char *failure) {
    const char *condition = strstr(failure, "assertion failed");
    return condition && (strstr(condition, "->") || strcasestr(condition, "page") ||
                         strstr(condition, "list") || strstr(condition, "=="));
}

/* A wild pointer was made somewhere else, but a NULL should have been tested for right here. */
static bool stopped_at_the_bug(const struct outcome *outcome) {
    if (outcome->failure_line)
        return !assertion_only_reports(outcome->failure);
    return outcome->failure_pc && outcome->failure_address < PGSIZE;
}

static size_t alloc_of(const struct trace *trace, size_t op) {
    uint32_t block = trace->ops[op].block;
    while (trace->ops[op].kind != OP_ALLOC || trace->ops[op].block != block)
        op--;
    return op;
}

/* ucore's free_pages() asserts that two flags are clear. It is for earlier calls to clear them.
 * Returns a diagnosis with no kind if this is not such a case. */
static struct diagnosis blame_stale_flag(struct machine *machine, const struct trace *trace,
                                         const struct verdict *verdict) {
    size_t op = verdict->fault.op;
    const char *failure = verdict->outcome.failure;
    if (op >= trace->op_count || trace->ops[op].kind != OP_FREE || !strstr(failure, "!Page"))
        return (struct diagnosis){0};
    struct changes freeing = changes_made_by(machine, trace, op),
                   allocating = changes_made_by(machine, trace, alloc_of(trace, op));
    bool alloc_reserves = false;
    for (size_t i = 0; i < allocating.count; i++)
        alloc_reserves |= allocating.all[i].kind == CHANGE_FLAGS &&
                          (allocating.all[i].after & ~allocating.all[i].before & bit(PG_reserved));
    changes_destroy(&freeing);
    changes_destroy(&allocating);
    if ((freeing.flags_of_freed & bit(PG_reserved)) && strstr(failure, "!PageReserved") &&
        !alloc_reserves)
        return diagnosis_of((struct cause){"stale-flag", N_("leaves a page marked as reserved")},
                            "init_memmap", (struct culprit){.op = AT_START});
    if ((freeing.flags_of_freed & bit(PG_property)) && strstr(failure, "!PageProperty"))
        return diagnosis_of(
            (struct cause){"stale-flag",
                           N_("hands out a page whose PG_property flag is still set")},
            "alloc_pages", (struct culprit){.op = alloc_of(trace, op)});
    return (struct diagnosis){0};
}

/* The grader fills every page that it is given, as a kernel would. */
static bool fails_only_if_pages_are_used(struct machine *machine, const struct trace *trace) {
    unsigned watch = machine->watch;
    machine->watch = 0;
    bool passes = fault_on(machine, trace).kind == FAULT_NONE;
    machine->watch = watch;
    return passes;
}

static struct cause cause_of_crash(const struct outcome *outcome) {
    if (outcome->failure_kind == FAILURE_LOOP)
        return (struct cause){"loop", N_("never returns")};
    return outcome->failure_line
               ? (struct cause){"assertion", N_("stops at an assertion or a panic")}
               : faults[FAULT_CRASH];
}

/* For a manager that was sound until this call. */
static struct source_line line_of_crash(const struct machine *machine,
                                        const struct outcome *outcome) {
    if (outcome->failure_kind == FAILURE_LOOP)
        return line_of_loop(machine->submission, outcome->seen);
    return stopped_at_the_bug(outcome) ? line_of_failure(machine->submission, outcome)
                                       : (struct source_line){0};
}

static struct diagnosis blame_crash(const struct machine *machine, const struct trace *trace,
                                    const struct outcome *outcome, struct culprit culprit) {
    const char *call = outcome->seen->is_in_init            ? "init"
                       : outcome->seen->is_in_nr_free_pages ? "nr_free_pages"
                                                            : call_at(trace, culprit.op);
    struct diagnosis diagnosis = diagnosis_of(cause_of_crash(outcome), call, culprit);
    if (culprit.was_sound_before && !outcome->seen->other_misuse.kind)
        diagnosis.line = line_of_crash(machine, outcome);
    return diagnosis;
}

static struct source_line line_of_stray_store(struct machine *machine, const struct trace *trace,
                                              struct culprit culprit) {
    struct changes changes = changes_made_by(machine, trace, culprit.op);
    struct source_line line = culprit.frames.count
                                  ? line_that_changed(&changes, culprit.frames.first)
                                  : (struct source_line){0};
    changes_destroy(&changes);
    return line;
}

static const char *heap_call_at(const struct heap_entries *heap, const struct trace *trace,
                                size_t op, unsigned flags) {
    if (op >= trace->op_count)
        return heap->init ? heap->init : "init";
    if (trace->ops[op].kind == OP_KFREE)
        return heap->free;
    if ((flags & LAB_BY_REALLOC) && is_a_realloc(trace->ops, trace->op_count, op))
        return heap->realloc;
    return flags & LAB_BY_CALLOC ? heap->calloc : heap->alloc;
}

static struct cause cause_in_heap(const struct verdict *verdict) {
    static const struct cause causes[FAULT_KINDS] = {
        [FAULT_OUTSIDE] = {"outside", N_("returns memory outside the pages that the heap holds")},
        [FAULT_OVERLAP] = {"overlap", N_("returns bytes that belong to a live object")},
        [FAULT_SPOILED] = {"spoiled", N_("changes a live object, or gives its page back")},
        [FAULT_REFUSED] = {"refused", N_("refuses a request although there is room for it")},
        [FAULT_MISALIGNED] = {"misaligned", N_("returns an address that is not a multiple of 8")},
        [FAULT_LEAK] = {"leak", N_("does not make freed memory usable again")},
        [FAULT_WASTE] = {"waste", N_("spends far more pages than the objects need")},
        [FAULT_NO_LARGE_SIZES] = {"no-large-sizes",
                                  N_("does not serve requests above 2,048 bytes")},
    };
    const struct outcome *outcome = &verdict->outcome;
    if (verdict->fault.kind == FAULT_CRASH)
        return cause_of_crash(outcome);
    if (verdict->fault.kind == FAULT_SPOILED && outcome->object_damage >= OBJECT_NOT_ZERO)
        return (struct cause){"spoiled", N_("returns an object with the wrong contents")};
    return causes[verdict->fault.kind];
}

/* What a heap can still hand out cannot be asked, so only a stray write is traced to an earlier
 * call. */
static struct diagnosis diagnose_heap(struct machine *machine, const struct trace *trace,
                                      const struct verdict *verdict) {
    const struct outcome *outcome = &verdict->outcome;
    bool is_a_write =
        verdict->fault.kind == FAULT_SPOILED && outcome->object_damage < OBJECT_NOT_ZERO;
    struct culprit culprit = is_a_write ? find_culprit(machine, trace, &verdict->fault)
                                        : (struct culprit){.op = verdict->fault.op};
    struct diagnosis diagnosis = diagnosis_of(
        cause_in_heap(verdict),
        heap_call_at(&machine->submission->heap, trace, culprit.op, verdict->flags), culprit);
    bool is_its_first_call = culprit.op == 0 || culprit.op == AT_START;
    if (verdict->fault.kind == FAULT_CRASH && is_its_first_call)
        diagnosis.line = line_of_crash(machine, outcome);
    return diagnosis;
}

struct diagnosis diagnose(struct machine *machine, const struct trace *trace,
                          const struct verdict *verdict) {
    if (machine->rules.policy == POLICY_HEAP)
        return diagnose_heap(machine, trace, verdict);
    const struct observations *seen = verdict->outcome.seen;
    if (is_the_cause(machine, trace, &seen->self_link))
        return blame_misuse(machine, trace, &seen->self_link);
    if (is_the_cause(machine, trace, &seen->other_misuse))
        return blame_misuse(machine, trace, &seen->other_misuse);

    struct diagnosis stale_flag = blame_stale_flag(machine, trace, verdict);
    if (stale_flag.kind)
        return stale_flag;
    enum fault_kind kind = verdict->fault.kind;
    bool may_be_its_records =
        kind == FAULT_OUTSIDE || kind == FAULT_OVERLAP || kind == FAULT_REFUSED ||
        (kind == FAULT_CRASH && verdict->outcome.failure_kind == FAILURE_CRASH);
    if (may_be_its_records && fails_only_if_pages_are_used(machine, trace))
        return diagnosis_of((struct cause){"records-handed-out",
                                           N_("reads its own records from a page that it has "
                                              "handed out, and that its new owner has filled")},
                            call_at(trace, verdict->fault.op),
                            (struct culprit){.op = verdict->fault.op});
    bool is_too_slow_to_search = verdict->lost_the_machine && verdict->fault.op < trace->op_count;
    struct culprit culprit = is_too_slow_to_search ? (struct culprit){.op = verdict->fault.op}
                                                   : find_culprit(machine, trace, &verdict->fault);
    const char *call = call_at(trace, culprit.op);
    if (culprit.damage)
        return diagnosis_of(damages[culprit.damage], call, culprit);
    if (kind == FAULT_CRASH)
        return blame_crash(machine, trace, &verdict->outcome, culprit);
    bool lost_from_the_start = kind == FAULT_REFUSED && culprit.op == AT_START;
    struct diagnosis diagnosis =
        diagnosis_of(lost_from_the_start ? damages[DAMAGE_LOST] : faults[kind], call, culprit);
    if (kind == FAULT_DESCRIPTOR || kind == FAULT_RESERVED_DESCRIPTOR)
        diagnosis.line = line_of_stray_store(machine, trace, culprit);
    return diagnosis;
}
