/* The cases that stand for ordinary use. They earn no points; the rubric's rules refer to them. */
#include "judge/harm.h"

#include "exercises/heap_items.h"
#include "judge/case_builder.h"
#include "os/base.h"

static void simplest_case(struct case_builder *builder, size_t index) {
    (void)index;
    uint32_t first = take(builder, 1);
    release(builder, take(builder, 1));
    release(builder, first);
}

/* Together these need more than the arena has, so freed pages must come back. */
static void reuse_case(struct case_builder *builder, size_t index) {
    size_t size = index ? 128 : 256;
    for (size_t taken = 0; taken <= LARGE_PAGES; taken += size)
        release(builder, take(builder, size));
}

static void small_sizes_case(struct case_builder *builder, size_t index) {
    for (size_t i = 0; i < 3; i++)
        take(builder, index + 1);
    churn(builder, 60, 12, 8);
}

/* Three neighbours are freed in each order. The large requests that follow are not ordinary, so
 * only a refusal counts, which shows that they were not merged. */
static void free_three_neighbours(struct case_builder *builder, size_t index) {
    for (size_t i = 0; i < 3; i++)
        take(builder, i < 2 ? 2 : 4);
    release_three(builder, index);
}

static void fit_merging_case(struct case_builder *builder, size_t index) {
    free_three_neighbours(builder, index);
    take(builder, LARGE_PAGES - 1);
}

static void buddy_merging_case(struct case_builder *builder, size_t index) {
    free_three_neighbours(builder, index);
    for (size_t size = 1024; size >= 2; size /= 2)
        for (size_t i = 0; i < (size == 1024 ? LARGE_PAGES / size + 1 : 3); i++)
            take(builder, size);
}

static void middling_size_case(struct case_builder *builder, size_t index) {
    static const size_t sizes[] = {13, 32, 100, 250, 1000};
    for (size_t round = 0; round < 2; round++) {
        for (size_t i = 0; i < 3; i++)
            take(builder, sizes[index]);
        release_at_random(builder, 2);
    }
}

/* Three holes, freed in either direction, and a fourth that is very large or has 8 pages. */
static void plain_policy_case(struct case_builder *builder, size_t index) {
    static const size_t holes[][3] = {{3, 9, 6}, {3, 6, 9}, {9, 6, 3}};
    for (size_t i = 0; i < 3; i++) {
        take(builder, holes[index % 3][i]);
        take(builder, 1);
    }
    if (index >= 6)
        take(builder, LARGE_PAGES - (3 + 6 + 9) - 3 - 8);
    for (uint32_t i = 0; i < 3; i++)
        release(builder, 2 * (index / 3 % 2 ? 2 - i : i));
    take(builder, 4);
    take(builder, 1);
}

/* The request that fills the arena is not ordinary, so only a misplacement counts here. */
static void policy_case_in_full_arena(struct case_builder *builder, size_t index) {
    plain_policy_case(builder, 6 + index);
}

struct tally {
    size_t failures, refusals, misplacements, crashes, overlaps;
};

static bool is_an_overlap(enum fault_kind kind) {
    return kind == FAULT_OVERLAP || kind == FAULT_OUTSIDE || kind == FAULT_SPOILED;
}

/* The safety rules look past a wrong refusal, to what happened after it. */
static struct tally run_cases(struct machine *machine,
                              void (*write_case)(struct case_builder *, size_t), size_t count) {
    struct tally tally = {0};
    for (size_t index = 0; index < count; index++) {
        struct case_builder builder = {.trace = trace_new("ordinary use"), .seed = index};
        if (machine->rules.policy != POLICY_HEAP)
            add_range(&builder, LARGE_FIRST, LARGE_PAGES);
        write_case(&builder, index);
        struct trace trace = finish_case(&builder);
        struct verdict verdict = examine(machine, &trace);
        if (verdict.outcome.failure_kind ==
            FAILURE_LOOP) /* the next need not be waited for as long */
            machine->call_limit = SHORT_LIMIT;
        enum fault_kind worst = trace.has_bytes
                                    ? verdict.fault.kind
                                    : referee(&safety_rules, &trace, &verdict.outcome, NULL).kind;
        tally.failures += verdict.fault.kind != FAULT_NONE;
        tally.refusals += verdict.fault.kind == FAULT_REFUSED;
        tally.misplacements += verdict.fault.kind == FAULT_PLACEMENT;
        tally.crashes += worst == FAULT_CRASH;
        tally.overlaps += is_an_overlap(worst);
        verdict_destroy(&verdict);
        trace_destroy(&trace);
    }
    machine->call_limit = USUAL_LIMIT;
    return tally;
}

static void add_harm(struct harm *harm, struct tally tally, size_t least) {
    harm->fails_in_ordinary_use |= tally.failures >= least;
    harm->crashes |= tally.crashes >= least;
    harm->overlaps |= tally.overlaps >= least;
}

static struct harm measure_harm_of_heap(struct machine *machine) {
    struct harm harm = {.fails_the_simplest = run_cases(machine, heap_basic_case, 1).failures > 0};
    add_harm(&harm, run_cases(machine, heap_basic_case, 12), 1);
    add_harm(&harm, run_cases(machine, heap_sizes_case, 1), 1);
    add_harm(&harm, run_cases(machine, heap_contents_case, 12), 3);
    return harm;
}

struct harm measure_harm(struct machine *machine) {
    machine->rules.overlooked = MINOR_FAULTS;
    if (machine->rules.policy == POLICY_HEAP)
        return measure_harm_of_heap(machine);
    struct tally simplest = run_cases(machine, simplest_case, 1);
    struct harm harm = {.fails_the_simplest = simplest.failures > 0};
    add_harm(&harm, simplest, 1);
    if (harm.crashes) /* so would all the rest */
        return harm;
    harm.fails_the_simplest |= run_cases(machine, reuse_case, 2).refusals == 2;

    machine->rules.overlooked = MINOR_FAULTS & ~FAULT_BIT(FAULT_PLACEMENT);
    struct tally policy = run_cases(machine, plain_policy_case, 6);
    harm.has_wrong_policy = policy.misplacements > 0 ||
                            run_cases(machine, policy_case_in_full_arena, 6).misplacements > 0;
    add_harm(&harm, policy, 1);

    machine->rules.overlooked = FAULT_BIT(FAULT_CAPACITY) | FAULT_BIT(FAULT_TOP_ORDER);
    machine->watch = LAB_WATCH | LAB_WATCH_EVERY_WORD;
    add_harm(&harm, run_cases(machine, small_sizes_case, 8), 1);
    machine->watch = LAB_WATCH;
    harm.fails_in_ordinary_use |=
        run_cases(machine, machine->rules.buddy_like ? buddy_merging_case : fit_merging_case, 6)
            .refusals > 0;
    add_harm(&harm, run_cases(machine, middling_size_case, 5), 3); /* fewer would be a rare size */
    return harm;
}

static struct trace starting_case(const struct machine *machine, size_t first, size_t pages) {
    struct case_builder builder = {.trace = trace_new("tiny-arenas"),
                                   .padding = machine->rules.metadata};
    add_range(&builder, first, pages);
    uint32_t block = take(&builder, 1);
    release(&builder, take(&builder, 2));
    release(&builder, block);
    drain(&builder, 1);
    return finish_case(&builder);
}

/* If it does not, `failing` is replaced by the case. */
static bool starts_on(struct machine *machine, size_t first, size_t pages, struct trace *failing) {
    struct trace trace = starting_case(machine, first, pages);
    machine->watch = 0; /* a stray write is seen better on a small arena, but is not caused by it */
    bool starts = fault_on(machine, &trace).kind == FAULT_NONE;
    machine->watch = LAB_WATCH;
    trace_destroy(starts ? &trace : failing);
    if (!starts)
        *failing = trace;
    return starts;
}

static size_t descend(struct machine *machine, struct trace *failing) {
    static const size_t sizes[] = {LARGE_PAGES, 20000, 9000, 4096, 1501, 600, 257, 100,
                                   37,          16,    9,    5,    3,    2,   1};
    for (size_t i = 1; i < LENGTH(sizes); i++)
        if (!starts_on(machine, 0, sizes[i], failing) || !starts_on(machine, 3, sizes[i], failing))
            return sizes[i - 1];
    return 0;
}

size_t least_pages_to_start(struct machine *machine, struct trace *failing) {
    /* A count that is wrong on the large arena too says nothing about small ones. */
    static const unsigned overlooked[] = {MINOR_FAULTS & ~FAULT_BIT(FAULT_COUNT), MINOR_FAULTS};
    starts_on(machine, 0, 100, failing); /* if every start hangs, a small one shows that soonest */
    for (size_t i = 0; i < LENGTH(overlooked); i++) {
        machine->rules.overlooked = overlooked[i];
        if (starts_on(machine, LARGE_FIRST, LARGE_PAGES, failing))
            return descend(machine, failing);
    }
    return 0;
}
