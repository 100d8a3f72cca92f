/* The items of a byte allocator, and their cases. Only the items about size ask for more than the
 * heap serves. */
#include "grader/exercises/exercises.h"

enum { HEAP_PAGES = LARGE_PAGES }; /* as in ucore, whose free memory starts at an odd frame */

static void start(struct case_builder *builder, size_t pages) {
    builder->takes_bytes = true;
    add_range(builder, LARGE_FIRST, pages);
}

static void take_many(struct case_builder *builder, size_t count, size_t size) {
    while (count-- > 0)
        take(builder, size);
}

static size_t served(const struct case_builder *builder, size_t size) {
    return builder->largest ? MIN(size, builder->largest) : size;
}

static void alignment_case(struct case_builder *builder, size_t index) {
    start(builder, HEAP_PAGES);
    for (size_t size = 1 + index; size <= 2048; size += 1 + size / 8)
        take_many(builder, 3, size);
}

static void basic_case(struct case_builder *builder, size_t index) {
    start(builder, HEAP_PAGES);
    take_many(builder, 3, 8 << (index + 2) % 6);
    release_at_random(builder, SIZE_MAX);
    if (index > 0)
        churn(builder, 40, 10, 256);
}

static void packing_case(struct case_builder *builder, size_t index) {
    static const size_t sizes[] = {24, 8, 64, 100, 200, 500};
    start(builder, HEAP_PAGES);
    take_many(builder, 1500, sizes[index]);
}

/* Two neighbours of each size show a class that is too small. If small objects share pages, the
 * last cases ask the same of middling ones. */
static void sizes_case(struct case_builder *builder, size_t index) {
    if (index >= 16) {
        packing_case(builder, index - 16 + 3);
        return;
    }
    start(builder, HEAP_PAGES);
    for (size_t size = 128 * index + 1; size <= 128 * (index + 1); size++) {
        take_many(builder, 3, size);
        release_at_random(builder, 3);
    }
}

/* More objects than a slab holds show a last slot that runs past its page. */
void fill_and_refill(struct case_builder *builder, size_t size) {
    size_t count = 3 * (size_t)PGSIZE / size + 2;
    take_many(builder, count, size);
    release_at_random(builder, count * 3 / 4);
    take_many(builder, count / 2, size);
    release_at_random(builder, count / 2);
}

static void contents_case(struct case_builder *builder, size_t index) {
    start(builder, HEAP_PAGES);
    fill_and_refill(builder, served(builder, heap_bands[index]));
}

/* The second case outlasts a first megabyte. Then each band has rounds of one page. */
static void reuse_case(struct case_builder *builder, size_t index) {
    size_t size = served(builder, index < 2 ? 512 : heap_bands[index - 2]);
    size_t count = index == 0 ? 1 : (index == 1 ? 5 : 1) * PGSIZE / size;
    start(builder, HEAP_PAGES);
    for (size_t round = 0; round < (index == 0 ? 700 : index == 1 ? 90 : 18); round++) {
        take_many(builder, count, size);
        release_at_random(builder, SIZE_MAX);
    }
}

static void exhaustion_case(struct case_builder *builder, size_t index) {
    static const size_t sizes[] = {500, 500, 40, 2000};
    size_t size = served(builder, sizes[index]);
    start(builder, index == 1 ? 70 : 6);
    for (size_t round = 0; round < 2; round++) {
        take_many(builder, (builder->trace.pages + 1) * PGSIZE / size, size);
        release_at_random(builder, SIZE_MAX);
    }
}

static void random_case(struct case_builder *builder, size_t index) {
    start(builder, HEAP_PAGES);
    churn(builder, 1000 << 2 * index, 100 << index, index == 2 ? 2048 : 512);
}

/* A heap that has been emptied must serve other sizes from the same memory, whatever lies between
 * its chunks. */
static void random_or_tidal_case(struct case_builder *builder, size_t index) {
    if (index < 3) {
        random_case(builder, index);
        return;
    }
    start(builder, HEAP_PAGES);
    for (size_t tide = 0; tide < 3; tide++) {
        for (size_t i = 0; i < 500; i++)
            take(builder, between(builder, 200, 512));
        release_at_random(builder, SIZE_MAX);
    }
}

static void large_case(struct case_builder *builder, size_t index) {
    static const size_t sizes[] = {2049, 4088, 4096, 4097, 8192, 10000, 65536, 200000};
    size_t size = index + 1 == LENGTH(sizes) ? MAX(sizes[index], builder->largest) : sizes[index];
    start(builder, HEAP_PAGES);
    for (size_t round = 0; round < 8; round++) {
        take(builder, size);
        take(builder, 24);
        take(builder, size);
        release_at_random(builder, SIZE_MAX);
    }
}

static void absurd_case(struct case_builder *builder, size_t index) {
    static const uint64_t sizes[] = {UINT64_MAX, UINT64_MAX - 7,   UINT64_MAX - PGSIZE,
                                     1ULL << 63, (1ULL << 32) + 8, (1ULL << 44) + 8,
                                     1ULL << 31};
    start(builder, HEAP_PAGES);
    trace_kmalloc(&builder->trace, sizes[index]);
    take(builder, 8);
}

/* The first objects are filled and freed, so that the later ones get dirty memory. */
static void calloc_case(struct case_builder *builder, size_t index) {
    start(builder, HEAP_PAGES);
    if (index == 2)
        trace_kmalloc(&builder->trace, UINT64_MAX);
    churn(builder, 200, 8, 32 << 3 * index);
}

/* The last case repeats one round, in which an object grows and its old place must be freed. */
static void realloc_case(struct case_builder *builder, size_t index) {
    start(builder, HEAP_PAGES);
    for (size_t round = 0; index == 3 && round < 400; round++) {
        uint32_t old = take(builder, 400), wall = take(builder, 8), grown = take(builder, 512);
        release(builder, old);
        release(builder, grown);
        release(builder, wall);
    }
    if (index == 3)
        return;
    take_many(builder, 1 + 3 * index, 40);
    for (size_t i = 0; i < 150; i++) {
        uint32_t old = builder->live[between(builder, 0, count_of(builder->live) - 1)];
        take(builder, between(builder, 1, index == 2 ? 2048 : 512));
        release(builder, old);
    }
}

/* No memory has this size, so realloc must return NULL, and leave the old object alone. */
static void any_realloc_case(struct case_builder *builder, size_t index) {
    if (index < 4) {
        realloc_case(builder, index);
        return;
    }
    start(builder, HEAP_PAGES);
    uint32_t old = take(builder, 40);
    trace_kmalloc(&builder->trace, 1 << 28);
    release(builder, old);
    take_many(builder, 200, 40);
}

/* Every slab keeps some of its objects. The last case outlasts a first megabyte. */
static void refill_case(struct case_builder *builder, size_t index) {
    static const struct {
        size_t size, count, rounds;
    } shapes[] = {{500, 60, 2},  {100, 400, 2}, {24, 1200, 2}, {16, 1800, 2}, {48, 700, 2},
                  {200, 200, 2}, {1000, 60, 2}, {2000, 60, 2}, {512, 400, 8}};
    size_t count = shapes[index].count;
    uint32_t *blocks = allocate(count, sizeof(*blocks));
    start(builder, HEAP_PAGES);
    for (size_t round = 0; round <= shapes[index].rounds; round++) {
        for (size_t i = 0; i < count; i++)
            if (round > 0 && i % 4)
                release(builder, blocks[i]);
        for (size_t i = 0; i < count; i++)
            if (round == 0 || i % 4)
                blocks[i] = take(builder, shapes[index].size);
    }
}

static void null_case(struct case_builder *builder, size_t index) {
    start(builder, HEAP_PAGES);
    release(builder, take(builder, 24));
    churn(builder, 40 * index, 10, 256);
}

/* Runs of small objects are freed upwards, downwards, or every other one first. Larger ones then
 * need the room. The second shape outlasts a first megabyte, and the later ones stay within one
 * band. */
static void merging_case(struct case_builder *builder, size_t index) {
    enum { RUN = 30, RUNS = 6 };
    static const struct {
        size_t small, larger, count;
    } shapes[] = {{104, 1000, 70}, {104, 1000, 1200}, {96, 128, 600},
                  {32, 64, 1100},  {192, 256, 400},   {768, 1024, 250}};
    start(builder, HEAP_PAGES);
    take_many(builder, (size_t)RUNS * (RUN + 1), shapes[index / 3].small);
    for (uint32_t first = 0; first < RUNS * (RUN + 1); first += RUN + 1) {
        for (uint32_t i = 0; i < RUN; i++) {
            uint32_t evens_first = i < RUN / 2 ? 2 * i : 2 * i - RUN + 1;
            uint32_t orders[] = {i, RUN - 1 - i, evens_first};
            release(builder, first + orders[index % 3]);
        }
    }
    take_many(builder, shapes[index / 3].count, shapes[index / 3].larger);
}

/* Every other object gives way to a smaller one, so that what must merge has come from splits. */
static void merging_after_splits_case(struct case_builder *builder) {
    enum { PAIRS = 90 };
    start(builder, HEAP_PAGES);
    for (size_t i = 0; i < PAIRS; i++) {
        take(builder, 200);
        take(builder, 104);
    }
    for (uint32_t block = 0; block < 2 * PAIRS; block += 2)
        release(builder, block);
    take_many(builder, PAIRS, 104);
    for (uint32_t block = 1; block < 3 * PAIRS; block += block < 2 * PAIRS - 1 ? 2 : 1)
        if (block != 2 * PAIRS - 1) /* it keeps the run from the chunk's free end */
            release(builder, block);
    take_many(builder, 70, 1000);
}

static void any_merging_case(struct case_builder *builder, size_t index) {
    if (index < 18)
        merging_case(builder, index);
    else
        merging_after_splits_case(builder);
}

/* A heap that always returns NULL breaks no rule of any of these. */
#define HEAP_ITEM(...) ITEM(__VA_ARGS__, .is_passed_by_doing_nothing = true)
#define ON_ITS_OWN .cost = COSTS_IN_FULL_IF_ALONE

const struct item heap_items[] = {
    HEAP_ITEM("heap-alignment", 20, alignment_case, 3, N_("objects are aligned to 8"),
              .own_fault = FAULT_MISALIGNED),
    HEAP_ITEM("heap-basic", 21, basic_case, 12, N_("a few objects, allocated and freed"), 0),
    HEAP_ITEM("heap-contents", 23, contents_case, HEAP_BANDS,
              N_("full slabs keep their contents, and nothing else is written to"),
              LAB_WATCH_DESCRIPTORS),
    HEAP_ITEM("heap-reuse", 24, reuse_case, 2 + HEAP_BANDS, N_("freed memory is used again"),
              .own_fault = FAULT_LEAK),
    HEAP_ITEM("heap-exhaustion", 25, exhaustion_case, 4, N_("pages run out, and come back"), 0),
    HEAP_ITEM("heap-random", 26, random_or_tidal_case, 4, N_("long random workloads"), 0),
    HEAP_ITEM("heap-packing", 28, packing_case, 3, N_("small objects share pages"),
              .own_fault = FAULT_WASTE, .only_faults = FAULT_BIT(FAULT_WASTE),
              .cost = COSTS_IN_FULL),
    HEAP_ITEM("heap-sizes", 22, sizes_case, 19, N_("every size up to 2,048 bytes"),
              .own_fault = FAULT_NO_LARGE_SIZES, .is_about_size = true),
    HEAP_ITEM("heap-large", 27, large_case, 8, N_("sizes above 2,048 bytes"),
              .own_fault = FAULT_NO_LARGE_SIZES, .is_about_size = true, ON_ITS_OWN),
    HEAP_ITEM("heap-absurd", 29, absurd_case, 7, N_("absurd sizes return NULL"), ON_ITS_OWN),
    HEAP_ITEM("heap-calloc", 30, calloc_case, 3, N_("calloc clears, if there is one"),
              LAB_BY_CALLOC, ON_ITS_OWN),
    HEAP_ITEM("heap-realloc", 31, any_realloc_case, 5, N_("realloc copies, if there is one"),
              LAB_BY_REALLOC, ON_ITS_OWN),
    HEAP_ITEM("heap-null", 32, null_case, 2, N_("freeing NULL does nothing"), LAB_WITH_NULL,
              .own_finding = "null", ON_ITS_OWN),
    HEAP_ITEM("heap-refill", 33, refill_case, 9, N_("room among live objects is used again"),
              .own_fault = FAULT_NO_REFILL, ON_ITS_OWN),
    HEAP_ITEM("heap-merging", 34, any_merging_case, 19,
              N_("free neighbours merge, in both directions"), .own_fault = FAULT_NOT_MERGED,
              ON_ITS_OWN),
    {0},
};

const struct ordinary_work work_of_a_heap[] = {
    {basic_case, 1, .shows = FAILS_THE_SIMPLEST},
    {basic_case, 12, .shows = ORDINARY_HARM, LAB_WATCH_DESCRIPTORS},
    {sizes_case, 1, .shows = ORDINARY_HARM},
    {contents_case, 12, .least_cases = 3, ORDINARY_HARM},
    {random_case, 2, .shows = ORDINARY_HARM},
    {0},
};
