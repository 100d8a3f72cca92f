/* Ordinary use of a page manager: small and middling requests, on an arena as large as ucore's. */
#include "grader/exercises/exercises.h"

static void use_ucores_arena(struct case_builder *builder) {
    add_range(builder, LARGE_FIRST, LARGE_PAGES);
}

static void simplest_case(struct case_builder *builder, size_t index) {
    (void)index;
    use_ucores_arena(builder);
    uint32_t first = take(builder, 1);
    release(builder, take(builder, 1));
    release(builder, first);
}

/* Together these need more than the arena has, so freed pages must come back. */
static void reuse_case(struct case_builder *builder, size_t index) {
    size_t size = index ? 128 : 256;
    use_ucores_arena(builder);
    for (size_t taken = 0; taken <= LARGE_PAGES; taken += size)
        release(builder, take(builder, size));
}

static void small_sizes_case(struct case_builder *builder, size_t index) {
    use_ucores_arena(builder);
    for (size_t i = 0; i < 3; i++)
        take(builder, index + 1);
    churn(builder, 60, 12, 8);
}

/* A damaged list may take hundreds of calls to lead to a crash or an endless loop. */
static void long_use_case(struct case_builder *builder, size_t index) {
    use_ucores_arena(builder);
    churn(builder, 600, 40 << index, 8);
    release_at_random(builder, SIZE_MAX);
}

/* Three neighbours are freed in each order. The large requests that follow are not ordinary, so
 * only a refusal counts, which shows that they were not merged. */
static void free_three_neighbours(struct case_builder *builder, size_t index) {
    use_ucores_arena(builder);
    for (size_t i = 0; i < 3; i++)
        take(builder, i < 2 ? 2 : 4);
    release_three(builder, index);
}

static void fit_merging_case(struct case_builder *builder, size_t index) {
    free_three_neighbours(builder, index);
    take(builder, LARGE_PAGES - 1);
}

/* The last case splits every block, so that no larger one is left but by merging. */
static void buddy_merging_case(struct case_builder *builder, size_t index) {
    if (index == 6) {
        use_ucores_arena(builder);
        for (size_t taken = 0; taken < LARGE_PAGES; taken += 128)
            take(builder, 128);
        release_at_random(builder, SIZE_MAX);
        take(builder, 256);
        return;
    }
    free_three_neighbours(builder, index);
    for (size_t size = 1024; size >= 2; size /= 2)
        for (size_t i = 0; i < (size == 1024 ? LARGE_PAGES / size + 1 : 3); i++)
            take(builder, size);
}

static void middling_size_case(struct case_builder *builder, size_t index) {
    static const size_t sizes[] = {13, 32, 100, 250, 1000};
    use_ucores_arena(builder);
    for (size_t round = 0; round < 2; round++) {
        for (size_t i = 0; i < 3; i++)
            take(builder, sizes[index]);
        release_at_random(builder, 2);
    }
}

/* Three holes, freed in either direction, and a fourth that is very large or has 8 pages. */
static void plain_policy_case(struct case_builder *builder, size_t index) {
    static const size_t holes[][3] = {{3, 9, 6}, {3, 6, 9}, {9, 6, 3}};
    use_ucores_arena(builder);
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

enum {
    REFUSAL = FAULT_BIT(FAULT_REFUSED),
    PLACEMENT = FAULT_BIT(FAULT_PLACEMENT),
    COUNT = FAULT_BIT(FAULT_COUNT)
};

/* A middling size that fails in fewer than three cases is a rare size. */
const struct ordinary_work work_of_a_page_manager[] = {
    {simplest_case, 1, .shows = FAILS_THE_SIMPLEST | ORDINARY_HARM, LAB_WATCH},
    {reuse_case, 2, .least_cases = 2, FAILS_THE_SIMPLEST, LAB_WATCH, .only_faults = REFUSAL},
    {plain_policy_case, 6, .shows = HAS_THE_WRONG_POLICY | ORDINARY_HARM, LAB_WATCH, PLACEMENT},
    {policy_case_in_full_arena, 6, .shows = HAS_THE_WRONG_POLICY, LAB_WATCH, PLACEMENT},
    {small_sizes_case, 8, .shows = ORDINARY_HARM, LAB_WATCH | LAB_WATCH_EVERY_WORD,
     PLACEMENT | COUNT},
    {long_use_case, 3, .shows = ORDINARY_HARM, LAB_WATCH},
    {fit_merging_case, 6, .shows = FAILS_IN_ORDINARY_USE, LAB_WATCH, PLACEMENT | COUNT, REFUSAL,
     &fit_exercise},
    {buddy_merging_case, 7, .shows = FAILS_IN_ORDINARY_USE, LAB_WATCH, PLACEMENT | COUNT, REFUSAL,
     &buddy_exercise},
    {middling_size_case, 5, .least_cases = 3, ORDINARY_HARM, LAB_WATCH, PLACEMENT | COUNT},
    {0},
};

/* If it does not, `failing` is replaced by the case. Pages are not watched: a stray write is seen
 * better on a small arena, but is not caused by it. */
static bool starts_on(struct machine *machine, struct run_options options, struct frame_range range,
                      struct trace *failing) {
    struct case_builder builder = {.trace = trace_new("tiny-arenas"), .padding = machine->metadata};
    add_range(&builder, range.first, range.count);
    uint32_t block = take(&builder, 1);
    release(&builder, take(&builder, 2));
    release(&builder, block);
    drain(&builder, 1);
    struct trace trace = finish_case(&builder);
    bool starts = fault_on(machine, &trace, watching(options, 0)).kind == FAULT_NONE;
    trace_destroy(starts ? &trace : failing);
    if (!starts)
        *failing = trace;
    return starts;
}

static size_t descend(struct machine *machine, struct run_options options, struct trace *failing) {
    static const size_t sizes[] = {LARGE_PAGES, 20000, 9000, 4096, 1501, 600, 257, 100,
                                   37,          16,    9,    5,    3,    2,   1};
    for (size_t i = 1; i < LENGTH(sizes); i++)
        if (!starts_on(machine, options, (struct frame_range){0, sizes[i]}, failing) ||
            !starts_on(machine, options, (struct frame_range){3, sizes[i]}, failing))
            return sizes[i - 1];
    return 0;
}

size_t least_pages_to_start(struct machine *machine, struct run_options options,
                            struct trace *failing) {
    /* A count that is wrong on the large arena too says nothing about small ones. */
    static const unsigned overlooked[] = {MINOR_FAULTS & ~COUNT, MINOR_FAULTS};
    /* If every start hangs, a small one shows that soonest. */
    starts_on(machine, options, (struct frame_range){0, 100}, failing);
    for (size_t i = 0; i < LENGTH(overlooked); i++) {
        options.overlooked = overlooked[i];
        if (starts_on(machine, options, (struct frame_range){LARGE_FIRST, LARGE_PAGES}, failing))
            return descend(machine, options, failing);
    }
    return 0;
}
