/* Names the cause of a page manager's fault, and draws memory as it was just before. */
#include "grader/exercises/exercises.h"

#include "bits.h"
#include "view/view.h"

enum { PICTURE_WIDTH = 60, LABEL_WIDTH = 9 };

/* NOLINTBEGIN(bugprone-suspicious-missing-comma): long sentences are split */
const struct fault_words page_faults[FAULT_KINDS] = {
    [FAULT_OUTSIDE] =
        {.kind = "outside",
         N_("hands out pages that the manager was never given"),
         N_("A block must lie wholly within the ranges that were given to init_memmap.")},
    [FAULT_OVERLAP] = {.kind = "overlap",
                       N_("hands out a page that is still allocated"),
                       N_("A page must not be handed out while it is still allocated.")},
    [FAULT_SPOILED] = {.kind = "spoiled",
                       N_("writes into a page that the manager does not hold"),
                       N_("A manager must not write to a page that it has handed out, or that it "
                          "was never given.")},
    [FAULT_DESCRIPTOR] = {.kind = "descriptor",
                          N_("changes the descriptor of a page that is allocated to someone else"),
                          N_("Only the owner of an allocated page may change the `ref` in its "
                             "descriptor (its struct Page)."),
                          .is_a_bug_of_its_own = true},
    [FAULT_RESERVED_DESCRIPTOR] =
        {.kind = "descriptor",
         N_("changes the descriptor of a page that the manager was never given"),
         N_("A manager must not change the descriptor (the struct Page) of a page outside its "
            "ranges."),
         .is_a_bug_of_its_own = true},
    [FAULT_REFUSED] = {.kind = "refused",
                       N_("refuses a request although there is room for it"),
                       N_("A request may fail only when no free block is large enough. Free "
                          "neighbours count as one block.")},
    [FAULT_COUNT] =
        {.kind = "count",
         N_("leaves the count of free pages wrong"),
         N_("nr_free_pages() must return the number of pages that can still be allocated.")},
    [FAULT_PLACEMENT] = {.kind = "placement",
                         N_("does not place a block where the policy says"),
                         NULL,
                         .is_a_bug_of_its_own = true},
    [FAULT_CAPACITY] = {.kind = "capacity",
                        N_("leaves part of its range unused"),
                        N_("Every page that init_memmap was given must be usable. Of 12 pages, for "
                           "example, all 12 must be, and not only 8."),
                        .is_a_bug_of_its_own = true},
    [FAULT_TOP_ORDER] =
        {.kind = "top-order",
         N_("makes no block as large as 1,024 pages"),
         N_("A buddy system must make blocks of 1,024 pages (order 10) where memory allows."),
         .is_a_bug_of_its_own = true},
};
/* NOLINTEND(bugprone-suspicious-missing-comma) */

static const struct fault_words damages[] = {
    [DAMAGE_NOT_MERGED] = {.kind = "not-merged", .deed = N_("leaves free neighbours unmerged")},
    [DAMAGE_LOST] = {.kind = "lost",
                     .deed = N_("leaves a free block that can no longer be handed out")},
    [DAMAGE_NOT_FREE] = {.kind = "false-free",
                         .deed = N_("leaves pages recorded as free that are not")},
    [DAMAGE_MISLEADS] =
        {.kind = "misfiled",
         .deed =
             N_("records a hole in the wrong place, so that a later request gets the wrong hole")},
    [DAMAGE_CRASHES] =
        {.kind = "damaged",
         .deed =
             N_("damages the manager's records, so that a later call crashes or never returns")},
};

static const char *call_at(const struct trace *trace, size_t op) {
    if (op >= trace->op_count)
        return "init_memmap";
    return trace->ops[op].kind == OP_ALLOC ? "alloc_pages" : "free_pages";
}

static struct diagnosis blame(const struct trace *trace, size_t op, struct fault_words words) {
    return (struct diagnosis){words, call_at(trace, op), .culprit = {.op = op}};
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
    struct changes freeing = changes_made_by(machine, trace, op, verdict->options),
                   allocating =
                       changes_made_by(machine, trace, alloc_of(trace, op), verdict->options);
    bool alloc_reserves = false;
    for_each (one, allocating.all)
        alloc_reserves |=
            one->kind == CHANGE_FLAGS && (one->after & ~one->before & bit(PG_reserved));
    if ((freeing.flags_of_freed & bit(PG_reserved)) && strstr(failure, "!PageReserved") &&
        !alloc_reserves)
        return blame(
            trace, AT_START,
            (struct fault_words){"stale-flag", .deed = N_("leaves a page marked as reserved")});
    if ((freeing.flags_of_freed & bit(PG_property)) && strstr(failure, "!PageProperty"))
        return blame(
            trace, alloc_of(trace, op),
            (struct fault_words){
                "stale-flag", .deed = N_("hands out a page whose PG_property flag is still set")});
    return (struct diagnosis){0};
}

/* The grader fills every page that it is given, as a kernel would. */
static bool fails_only_if_pages_are_used(struct machine *machine, const struct trace *trace,
                                         const struct verdict *verdict) {
    enum fault_kind kind = verdict->fault.kind;
    bool may_be_its_records =
        kind == FAULT_OUTSIDE || kind == FAULT_OVERLAP || kind == FAULT_REFUSED ||
        (kind == FAULT_CRASH && verdict->outcome.failure_kind == FAILURE_CRASH);
    struct run_options unwatched = limited_to(watching(verdict->options, 0), USUAL_LIMIT);
    return may_be_its_records && fault_on(machine, trace, unwatched).kind == FAULT_NONE;
}

/* Whether all that a fresh manager will hand out lies in the last of its several ranges. */
static bool keeps_only_its_last_range(struct machine *machine, const struct trace *trace) {
    struct trace start = *trace;
    start.op_count = 0;
    if (start.range_count < 2)
        return false;
    struct frame_range last = start.ranges[start.range_count - 1];
    struct outcome outcome = machine_run(machine, &start, (struct run_options){.watch = LAB_DRAIN});
    struct free_blocks held = free_blocks_of_outcome(&outcome);
    bool does = held.is_known && count_of(held.all) > 0;
    for_each (one, held.all)
        does &= one->first >= last.first && end_of(*one) <= end_of(last);
    return does;
}

static struct diagnosis blame_culprit(struct machine *machine, const struct trace *trace,
                                      const struct verdict *verdict, struct culprit culprit) {
    const struct observations *seen = verdict->outcome.seen;
    enum fault_kind kind = verdict->fault.kind;
    struct diagnosis diagnosis = {page_faults[kind], call_at(trace, culprit.op),
                                  .culprit = culprit};
    if (culprit.op == AT_START && kind != FAULT_CRASH &&
        keeps_only_its_last_range(machine, trace)) {
        diagnosis.words = (struct fault_words){
            "forgets-a-range",
            .deed = N_("replaces the first range with the second, when it is called twice"),
            .usual_cause = N_("Each call must add its range to those that the manager has. Only "
                              "init() starts afresh.")};
    } else if (culprit.damage) {
        diagnosis.words = damages[culprit.damage];
    } else if (kind == FAULT_REFUSED && culprit.op == AT_START) {
        diagnosis.words = damages[DAMAGE_LOST];
    } else if (kind == FAULT_CRASH) {
        diagnosis.words = words_for_crash(&verdict->outcome);
        if (seen->is_in_init || seen->is_in_nr_free_pages)
            diagnosis.call = seen->is_in_init ? "init" : "nr_free_pages";
        if (culprit.was_sound_before && !seen->other_misuse.kind)
            diagnosis.line = line_of_crash(machine, trace, verdict);
    } else if ((FAULT_BIT(kind) & DESCRIPTOR_FAULTS) && culprit.frames.count) {
        struct changes changes = changes_made_by(machine, trace, culprit.op, verdict->options);
        diagnosis.line = line_that_changed(&changes, culprit.frames.first);
    }
    return diagnosis;
}

struct diagnosis diagnose_pages(struct machine *machine, const struct trace *trace,
                                const struct verdict *verdict) {
    const struct misuse *misuse = misuse_to_blame(machine, trace, verdict);
    if (misuse) {
        struct diagnosis diagnosis =
            blame(trace, misuse->op < trace->op_count ? misuse->op : AT_START,
                  words_for_misuse(misuse->kind));
        diagnosis.line = line_of_place(machine->subject.submission, &misuse->place);
        return diagnosis;
    }
    struct diagnosis stale_flag = blame_stale_flag(machine, trace, verdict);
    if (stale_flag.words.kind)
        return stale_flag;
    if (fails_only_if_pages_are_used(machine, trace, verdict))
        return blame(
            trace, verdict->fault.op,
            (struct fault_words){"records-handed-out",
                                 .deed = N_("reads its own records from a page that it has handed "
                                            "out, and that its new owner has filled")});
    bool is_too_slow_to_search = verdict->lost_the_machine && verdict->fault.op < trace->op_count;
    return blame_culprit(machine, trace, verdict,
                         is_too_slow_to_search ? (struct culprit){.op = verdict->fault.op}
                                               : find_culprit(machine, trace, verdict));
}

void draw_pages(FILE *file, const struct trace *trace, const struct verdict *verdict) {
    const struct fault *fault = &verdict->fault;
    size_t first = trace_extent(trace).first;
    first = first < PICTURE_WIDTH / 4 ? 0 : first;
    struct frame_range window = {first, trace->span - first};
    struct holding *holdings = NULL;
    for (size_t frame = first; frame < trace->span; frame++)
        if (frame > first && verdict->before.owner[frame] == verdict->before.owner[frame - 1])
            LAST(holdings).frames.count++;
        else
            PUSH(holdings, (struct holding){{frame, 1}, verdict->before.owner[frame]});
    struct scale scale = scale_for(&holdings, 1, window, window.count, PICTURE_WIDTH);
    fprintf(file, "  %s", padded(_("memory"), LABEL_WIDTH));
    draw_map(holdings, &scale, trace, false, file);
    if (first == trace->span - 1)
        fprintf(file, _("  frame %zu\n"), first);
    else
        fprintf(file, _("  frames %zu-%zu\n"), first, trace->span - 1);
    const struct frame_range marks[] = {fault->expected, fault->actual};
    for (size_t i = 0; i < LENGTH(marks); i++) {
        if (marks[i].count == 0)
            continue;
        fprintf(file, "  %s", padded(i ? _("actual") : _("expected"), LABEL_WIDTH));
        underline_map(&scale, marks[i], file);
        fprintf(file, _(" frame %zu\n"), marks[i].first);
    }
    if (fault->expected.count && !fault->actual.count)
        fprintf(file, "  %sNULL\n", padded(_("actual"), LABEL_WIDTH));
}
