/* The items of a page manager, and their cases. */
#include "grader/exercises/exercises.h"

static void count_case(struct case_builder *builder, size_t index) {
    add_range(builder, index % 2 * 5, index < 12 ? 16 : 40 * index);
    if (index >= 12) {
        churn(builder, 60, 16, index);
        drain(builder, 4);
    } else {
        uint32_t block = take(builder, 1 + index / 2);
        if (index % 2)
            drain(builder, 2);
        release(builder, block);
    }
    release_at_random(builder, SIZE_MAX);
}

/* Cuts holes of random sizes between walls, then asks for sizes near theirs. */
static void placement_case(struct case_builder *builder, size_t index) {
    static const size_t scales[] = {4, 8, 6, 20, 40, 70, 150, 400};
    size_t scale = scales[index / 12 % LENGTH(scales)], holes = 2 + index % 12 / 2, sizes[8],
           total = 0;
    for (size_t i = 0; i < holes; i++)
        total += (sizes[i] = between(builder, index % 2 ? 1 : scale * 3 / 4, scale)) + 1;
    add_range(builder, between(builder, 0, 3), total + (index % 3 ? 0 : scale));
    for (size_t i = 0; i < holes; i++) {
        take(builder, sizes[i]);
        trace_alloc(&builder->trace, 1);
    }
    release_at_random(builder, SIZE_MAX);
    for (size_t i = 0; i < 10; i++) {
        take(builder, between(builder, 0, 1) ? sizes[between(builder, 0, holes - 1)]
                                             : between(builder, 1, scale));
        churn(builder, 3, holes * 2, scale);
    }
}

static void capacity_case(struct case_builder *builder, size_t index) {
    static const struct frame_range ranges[] = {{0, 3},    {0, 7},    {3, 100},
                                                {0, 1024}, {7, 1501}, {LARGE_FIRST, LARGE_PAGES}};
    add_range(builder, ranges[index].first, ranges[index].count);
    release(builder, take(builder, builder->trace.pages));
    drain(builder, 40);
}

static void top_order_case(struct case_builder *builder, size_t index) {
    add_range(builder, index ? LARGE_FIRST : 0, index ? LARGE_PAGES : 4096);
    for (size_t size = 1; size <= 1024; size *= 2)
        release(builder, take(builder, size));
}

static void basic_case(struct case_builder *builder, size_t index) {
    add_range(builder, index < 8 ? 0 : LARGE_FIRST, index < 8 ? 64 : LARGE_PAGES);
    for (size_t i = 0; i < 3; i++)
        take(builder, 1 + index % 8);
    release_at_random(builder, SIZE_MAX);
    churn(builder, 20, 6, 8);
}

/* Three neighbours are freed in each order, with and without free memory after them. */
static void merging_case(struct case_builder *builder, size_t index) {
    size_t size = index < 12 ? 1 : between(builder, 1, 9);
    add_range(builder, index < 24 ? 0 : between(builder, 1, 9), 4 * size + index / 6 % 2 * 4);
    const size_t sizes[] = {size, size, 2 * size};
    for (size_t i = 0; i < LENGTH(sizes); i++)
        take(builder, sizes[i]);
    release_three(builder, index % 6);
    free_all_and_audit(builder);
}

static void tiny_case(struct case_builder *builder, size_t index) {
    size_t count = 1 + index / 24;
    add_range(builder, index / 6 % 4, count);
    if (index % 6 < 2 && count > 1) { /* two blocks use it up, and are freed in either order */
        uint32_t blocks[] = {take(builder, 1), take(builder, count - 1)};
        release(builder, blocks[index % 2]);
    } else {
        churn(builder, 4 * (index % 6) + 2, 6, count);
    }
    free_all_and_audit(builder);
}

static void exhaustion_case(struct case_builder *builder, size_t index) {
    static const size_t sizes[] = {4, 5, 16, 37, 100, 257, 600};
    add_range(builder, index % 2 * between(builder, 1, 40), sizes[index / 2]);
    size_t pages = builder->trace.pages;
    for (size_t i = 0; i < pages + 2; i++)
        take(builder, 1);
    for (size_t round = 0; round < 3; round++) {
        size_t count = between(builder, 1, MIN(pages, 40));
        release_at_random(builder, count);
        for (size_t i = 0; i <= count; i++)
            take(builder, 1);
    }
    free_all_and_audit(builder);
}

/* Small enough for the kernel to fill and verify every byte of every live page. */
static void contents_case(struct case_builder *builder, size_t index) {
    add_range(builder, index % 3, 8 << index / 3);
    if (index < 2) { /* before the damage can lead to a less telling fault */
        take(builder, 1);
        take(builder, 1 + index);
        return;
    }
    if (index % 2)
        drain(builder, 2);
    churn(builder, 80, 16, 2 << index / 3);
    drain(builder, 2);
    release_at_random(builder, count_of(builder->live) / 2);
}

static void partial_case(struct case_builder *builder, size_t index) {
    size_t size = 3 + index / 3 * 2;
    add_range(builder, index % 2, index < 9 ? size : 3 * size);
    for (size_t round = 0; round < (index < 9 ? 1 : 6); round++) {
        uint32_t block = take(builder, size);
        size_t part = (index + round) % 3,
               count = between(builder, 1, size - 2); /* head, middle or tail */
        trace_free_part(&builder->trace, block,
                        part == 0   ? 0
                        : part == 1 ? 1
                                    : size - count,
                        count);
        take(builder, count);
        release_at_random(builder, round);
    }
    free_all_and_audit(builder);
}

/* The only right answers lie beyond all the other holes, at one end or the other. */
static void cut_many_holes(struct case_builder *builder, size_t index, uint32_t holes) {
    static const size_t special[] = {2, 7, 5};
    size_t usual = index < 2 ? 3 : 1, first_special = index == 1 ? 0 : holes - LENGTH(special);
    add_range(builder, index, holes * (usual + 1) + 14 - LENGTH(special) * usual);
    for (size_t i = 0; i < holes; i++) {
        take(builder, i - first_special < LENGTH(special) ? special[i - first_special] : usual);
        take(builder, 1);
    }
    for (uint32_t i = 0; i < holes; i++)
        release(builder, 2 * (index == 2 ? i * 7 % holes : holes - 1 - i));
    for (size_t size = 1; size <= 8; size++)
        release(builder, take(builder, size));
    for (size_t i = 0; i < 40; i++) {
        take(builder, between(builder, 1, 6));
        release_at_random(builder, 2);
    }
}

static void many_holes_case(struct case_builder *builder, size_t index) {
    cut_many_holes(builder, index, 1100);
    free_all_and_audit(builder);
}

/* Three holes of unlike size fill the arena, in each order. */
static void cut_large_holes(struct case_builder *builder, size_t order, size_t small,
                            size_t middle) {
    const size_t sizes[] = {small, middle, LARGE_PAGES - 2 - small - middle};
    for (size_t i = 0; i < 3; i++) {
        take(builder, sizes[(order + (order < 3 ? i : 2 - i)) % 3]);
        trace_alloc(&builder->trace, 1);
    }
    release_at_random(builder, SIZE_MAX);
    const size_t requests[] = {1, small - 100, small, small + 1, middle, middle + 1};
    for (size_t i = 0; i < LENGTH(requests); i++)
        release(builder, take(builder, requests[i]));
}

static void large_holes_case(struct case_builder *builder, size_t index) {
    add_range(builder, LARGE_FIRST, LARGE_PAGES);
    if (index < 6)
        cut_large_holes(builder, index, between(builder, 4200, 7000), between(builder, 8300, 9000));
    else if (index < 12)
        cut_large_holes(builder, index - 6, between(builder, 101, 200), index % 2 ? 14500 : 12500);
    else if (index < 15)
        for (size_t i = 0; i < 3; i++)
            take(builder, LARGE_PAGES / 3);
    else
        churn(builder, 50, 12, index % 2 ? 9000 : 3000);
    free_all_and_audit(builder);
}

static void random_case(struct case_builder *builder, size_t index) {
    static const struct {
        size_t pages, operations, most_live, largest;
    } runs[] = {{50, 300, 20, 8},
                {200, 1200, 60, 16},
                {777, 4000, 200, 20},
                {3000, 1200, 60, 200},
                {LARGE_PAGES, 1500, 400, 130}};
    add_range(builder, runs[index].pages == LARGE_PAGES ? LARGE_FIRST : between(builder, 0, 100),
              runs[index].pages);
    churn(builder, runs[index].operations, runs[index].most_live, runs[index].largest);
    free_all_and_audit(builder);
}

/* Two or three ranges: with gaps, then out of order, and last of all touching. */
static void ranges_case(struct case_builder *builder, size_t index) {
    size_t count = index < 2 ? 2 : 3, frame = index % 2 * 3;
    for (size_t i = 0; i < count; i++)
        frame = add_range(builder, frame, index < 2 ? 4 : between(builder, 3, 40)) +
                (index < 14 ? between(builder, 1, 9) : 0);
    struct frame_range *ranges = builder->trace.ranges, moved = ranges[index % 2];
    if (index >= 8 && index % 4 != 2) {
        ranges[index % 2] = ranges[count - 1];
        ranges[count - 1] = moved;
    }
    drain(builder, 7);
    release_at_random(builder, SIZE_MAX);
    churn(builder, 40, 12, 8);
    free_all_and_audit(builder);
}

static void huge_case(struct case_builder *builder, size_t index) {
    static const uint64_t sizes[] = {
        (1ULL << 32) + 1, 1ULL << 32, (1ULL << 31) + 1, 1ULL << 31,    UINT32_MAX, (1ULL << 63) + 1,
        1ULL << 63,       UINT64_MAX, (1 << 16) + 1,    (1 << 20) + 4, 0};
    add_range(builder, 0, 64);
    take(builder, sizes[index] ? sizes[index] : builder->trace.pages + 1);
    release(builder, take(builder, 1));
}

enum { SIZES_A_CASE = 32, LARGEST_OF_EVERY_SIZE = 1024 };

/* Each size is cut from a larger hole, and then meets a hole of exactly that size. */
static void every_size_case(struct case_builder *builder, size_t index) {
    size_t largest = (index + 1) * SIZES_A_CASE;
    add_range(builder, 0, MAX(4 * largest, 64));
    for (size_t size = largest - SIZES_A_CASE + 1; size <= largest; size++) {
        uint32_t block = take(builder, size), wall = take(builder, 1);
        release(builder, block);
        release(builder, take(builder, size));
        release(builder, wall);
    }
    free_all_and_audit(builder);
}

/* Few blocks are live at once, so only what wears out with use can go wrong. */
static void long_run_case(struct case_builder *builder, size_t index) {
    (void)index;
    add_range(builder, 0, 1024);
    while (builder->trace.block_count < 20000)
        churn(builder, 100, 12, 4);
    free_all_and_audit(builder);
}

/* The holes are cut from the top down, and afterwards joined from the bottom up, so that a list in
 * address order is never walked far. */
static void thousands_of_holes_case(struct case_builder *builder, size_t index) {
    enum { HOLES = 5100 };
    (void)index;
    cut_many_holes(builder, 0, HOLES);
    for (uint32_t wall = 1; wall < 2 * HOLES; wall += 2)
        if (builder->trace.blocks[wall].live)
            release(builder, wall);
    free_all_and_audit(builder);
}

/* Every block has an allocated neighbour on each side, at some time. */
static void descriptors_case(struct case_builder *builder, size_t index) {
    add_range(builder, index / 6 % 2 * 3, index < 12 ? 16 : 64);
    for (size_t i = 0; i < 3; i++)
        take(builder, 1 + index / 3 % 4);
    release(builder, index % 3);
    if (index >= 3)
        churn(builder, 4 * index, 8, 5);
}

/* Lists are watched in every item's cases. This one shows the commonest slip most plainly. */
static void list_links_case(struct case_builder *builder, size_t index) {
    (void)index;
    add_range(builder, 0, 2);
    uint32_t lower = take(builder, 1), upper = take(builder, 1);
    release(builder, lower);
    release(builder, upper);
    take(builder, 2);
}

/* A minor fault binds the other items only once its own has passed, so those come first. Three are
 * so long that filling their pages would take most of their time. */
const struct item page_items[] = {
    ITEM("count", 0, count_case, 20, N_("nr_free_pages() is exact"), LAB_WATCH,
         .own_fault = FAULT_COUNT),
    ITEM("placement", 1, placement_case, 192, N_("requests go where the policy says"), LAB_WATCH,
         .own_fault = FAULT_PLACEMENT),
    ITEM("capacity", 2, capacity_case, 6, N_("every page can be allocated"), LAB_WATCH,
         .own_fault = FAULT_CAPACITY),
    ITEM("top-order", 3, top_order_case, 2, N_("blocks reach 1,024 pages"), LAB_WATCH,
         .own_fault = FAULT_TOP_ORDER),
    ITEM("basic", 4, basic_case, 12, N_("a few blocks, allocated and freed"), LAB_WATCH),
    ITEM("merging", 5, merging_case, 36, N_("freed neighbours merge"), LAB_WATCH,
         .own_finding = "not-merged"),
    ITEM("tiny-arenas", 6, tiny_case, 216, N_("arenas of 1 to 9 pages, at odd frames too"),
         LAB_WATCH, .is_about_small_arenas = true),
    ITEM("exhaustion", 7, exhaustion_case, 14, N_("memory runs out, and comes back"), LAB_WATCH),
    ITEM("contents", 8, contents_case, 12, N_("allocated pages are left alone"), LAB_WATCH),
    ITEM("partial-free", 9, partial_case, 18, N_("part of a block can be freed"), LAB_WATCH),
    ITEM("many-holes", 10, many_holes_case, 3, N_("over a thousand holes"), LAB_WATCH),
    ITEM("large-holes", 11, large_holes_case, 18, N_("holes of thousands of pages"), LAB_WATCH),
    ITEM("random", 12, random_case, 5, N_("long random workloads"), LAB_WATCH),
    ITEM("ranges", 13, ranges_case, 18, N_("several calls of init_memmap"), LAB_WATCH),
    ITEM("huge-requests", 14, huge_case, 11, N_("absurd sizes return NULL"), LAB_WATCH),
    ITEM("every-size", 15, every_size_case, LARGEST_OF_EVERY_SIZE / SIZES_A_CASE,
         N_("every size up to 1,024 pages"), 0),
    ITEM("long-run", 16, long_run_case, 1, N_("20,000 allocations and frees"), 0),
    ITEM("thousands-of-holes", 17, thousands_of_holes_case, 1, N_("over 5,000 holes"), 0),
    ITEM("descriptors", 18, descriptors_case, 18, N_("other pages' descriptors are left alone"),
         LAB_WATCH | LAB_WATCH_DESCRIPTORS, .only_faults = DESCRIPTOR_FAULTS, .cost = COSTS_IN_FULL,
         .is_passed_by_doing_nothing = true),
    ITEM("list-links", 19, list_links_case, 1, N_("no list node is added after itself"), LAB_WATCH,
         .cost = COSTS_IN_FULL, .is_passed_by_doing_nothing = true, .is_about_self_links = true),
    {0},
};
