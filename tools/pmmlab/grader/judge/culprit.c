/* Replays each prefix of a reproducer, and asks what the manager can still hand out. */
#include "grader/judge/findings.h"

enum {
    LONGEST_SEARCHED = 200,
    FEW_RANGES = 3,
    MOST_SINGLE_PAGES = DEFAULT_FRAMES,
    MOST_EFFORT = 400000
};

struct search {
    struct machine *machine;
    const struct trace *trace;
    const struct fault *fault;
    struct run_options options;
    struct model model; /* after the prefix that is being looked at */
};

/* Each adds requests to a prefix. */
typedef void question(const struct search *search, struct trace *trace);

static int largest_first(const void *a, const void *b) {
    size_t left = *(const size_t *)a, right = *(const size_t *)b;
    return (left < right) - (left > right);
}

/* Under any policy, each of these fills a hole exactly. The last one must then be refused. */
static void ask_for_each_hole(const struct search *search, struct trace *trace) {
    size_t *sizes = NULL;
    for_each_model_hole (hole, &search->model)
        PUSH(sizes, hole.count);
    PUSH(sizes, 1);
    SORT(sizes, largest_first);
    for_each (size, sizes)
        trace_alloc(trace, *size);
    discard(sizes);
}

static void ask_for_each_order(const struct search *search, struct trace *trace) {
    struct case_builder builder = {.trace = *trace};
    drain(&builder, 2 * trace->range_count + search->trace->block_count + 1);
    *trace = finish_case(&builder);
}

static size_t free_frames(const struct model *model) {
    size_t count = 0;
    for_each_model_hole (hole, model)
        count += hole.count;
    return count;
}

static void ask_for_each_page(const struct search *search, struct trace *trace) {
    for (size_t left = free_frames(&search->model); left > 0; left--)
        trace_alloc(trace, 1);
}

static void ask_what_failed(const struct search *search, struct trace *trace) {
    trace_alloc(trace, search->trace->ops[search->fault->op].size);
}

static struct fault answer_to(const struct search *search, struct trace trace, question *ask) {
    ask(search, &trace);
    struct fault fault =
        trace.range_count ? fault_on(search->machine, &trace, search->options) : (struct fault){0};
    trace_destroy(&trace);
    return fault;
}

/* A buddy's blocks depend on its ranges, and some managers need large ones. */
static bool can_start_with_any_holes(const struct search *search) {
    return !rounds_up(search->machine) && !search->options.least_pages;
}

/* If a fresh manager with the same holes fails too, then the question itself trips a bug. */
static bool question_is_fair(const struct search *search, question *ask) {
    if (!can_start_with_any_holes(search))
        return true;
    return answer_to(search, trace_of_holes("holes", &search->model), ask).kind == FAULT_NONE;
}

/* The fresh manager has failed the question. That is init_memmap's doing if it lost one of a few
 * ranges, or if it minds their order. */
static bool start_is_to_blame(const struct search *search, question *ask, struct fault fault) {
    size_t ranges = search->trace->range_count;
    if (ranges == 1 || ranges > FEW_RANGES)
        return false;
    return fault.kind == FAULT_REFUSED ||
           (can_start_with_any_holes(search) && question_is_fair(search, ask));
}

static enum damage damage_shown_by(const struct search *search, size_t length, struct fault fault) {
    if (fault.kind == FAULT_CRASH)
        return DAMAGE_CRASHES;
    if (fault.kind == FAULT_PLACEMENT)
        return DAMAGE_MISLEADS;
    if (fault.kind != FAULT_REFUSED)
        return DAMAGE_NOT_FREE;
    bool has_every_page =
        free_frames(&search->model) <= MOST_SINGLE_PAGES &&
        answer_to(search, trace_prefix(search->trace, length), ask_for_each_page).kind ==
            FAULT_NONE;
    bool is_a_free = length > 0 && search->trace->ops[length - 1].kind == OP_FREE;
    return has_every_page && is_a_free ? DAMAGE_NOT_MERGED : DAMAGE_LOST;
}

static void follow_prefix(struct search *search, size_t length) {
    struct trace prefix = trace_prefix(search->trace, length);
    struct verdict verdict = examine(search->machine, &prefix, search->options);
    model_destroy(&search->model);
    search->model = verdict.before;
    outcome_destroy(&verdict.outcome);
    trace_destroy(&prefix);
}

static struct culprit search_prefixes(struct search *search, question *ask) {
    size_t start = search->machine->effort;
    struct culprit culprit = {.op = search->fault->op};
    for (size_t length = 0; length <= search->fault->op; length++) {
        if (search->machine->effort - start > MOST_EFFORT)
            return (struct culprit){.op = search->fault->op};
        follow_prefix(search, length);
        struct fault fault = answer_to(search, trace_prefix(search->trace, length), ask);
        if (fault.kind == FAULT_NONE)
            continue;
        if (length == 0 && !start_is_to_blame(search, ask, fault))
            break; /* the question says nothing about later prefixes either */
        if (length == 0 || question_is_fair(search, ask))
            return (struct culprit){
                length ? length - 1 : AT_START, damage_shown_by(search, length, fault),
                fault.kind == FAULT_REFUSED ? fault.expected : fault.actual, false};
    }
    culprit.was_sound_before = true;
    return culprit;
}

static struct culprit find_damage(struct search *search) {

    const struct fault *fault = search->fault;
    search->options.overlooked = MINOR_FAULTS;
    search->options.watch = 0;
    struct culprit culprit = search_prefixes(
        search, rounds_up(search->machine) ? ask_for_each_order : ask_for_each_hole);
    /* Pages behind a rover may only seem to be lost. */
    if (search->machine->subject.policy == POLICY_NEXT_FIT)
        return culprit.damage == DAMAGE_LOST ? (struct culprit){.op = fault->op} : culprit;
    if (culprit.damage || !can_start_with_any_holes(search) ||
        search->trace->ops[fault->op].kind != OP_ALLOC)
        return culprit;
    /* Its list may be out of order, or a hole too long. */
    search->options.overlooked &= ~FAULT_BIT(fault->kind);
    return search_prefixes(search, ask_what_failed);
}

/* A stray write is noticed when a run ends, so the shortest prefix that has it names the writer. */
static struct culprit find_writer(const struct search *search) {
    size_t last = MIN(search->fault->op, search->trace->op_count);
    for (size_t length = 0; length <= last; length++) {
        struct trace prefix = trace_prefix(search->trace, length);
        struct fault fault = fault_on(search->machine, &prefix, search->options);
        trace_destroy(&prefix);
        if (fault.kind == search->fault->kind)
            return (struct culprit){.op = length ? length - 1 : AT_START, .frames = fault.actual};
    }
    return (struct culprit){.op = last};
}

struct culprit find_culprit(struct machine *machine, const struct trace *trace,
                            const struct verdict *verdict) {
    const struct fault *fault = &verdict->fault;
    if (fault->op == AT_START || fault->is_since_start || trace->op_count == 0)
        return (struct culprit){.op = AT_START, .was_sound_before = true};
    if (fault->op > LONGEST_SEARCHED ||
        fault->kind == FAULT_COUNT) /* the count is read after every call */
        return (struct culprit){.op = MIN(fault->op, trace->op_count - 1)};

    struct search search = {machine, trace, fault, limited_to(verdict->options, SHORT_LIMIT), {0}};
    bool is_a_write = fault->kind == FAULT_SPOILED || (FAULT_BIT(fault->kind) & DESCRIPTOR_FAULTS);

    struct culprit culprit = is_a_write                    ? find_writer(&search)
                             : fault->op < trace->op_count ? find_damage(&search)
                                                           : (struct culprit){.op = fault->op};

    model_destroy(&search.model);
    if (culprit.op != AT_START)
        culprit.op = MIN(culprit.op, trace->op_count - 1);
    return culprit;
}
