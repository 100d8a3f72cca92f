/* How each kind of workload draws its sizes and chooses what to free. */
#include "run/workloads.h"

#include "os/base.h"
#include "random.h"
#include "words.h"

enum { CHURN_ROUNDS = 20000, HOLES_ROUNDS = 2000, KMALLOC_OBJECTS = 4096 };

const char *const lifetime_names[] = {"random", "fifo", "skewed"};

/* Every size uses up a random value, even this one: the peers' figures were measured so. */
static uint64_t single(uint64_t *seed) {
    return 1 + random_below(seed, 1);
}

static uint64_t mixed(uint64_t *seed) {
    return 1 + random_below(seed, 16);
}

static uint64_t wide(uint64_t *seed) {
    return 1 + random_below(seed, 256);
}

static uint64_t narrow(uint64_t *seed) {
    return 28 + random_below(seed, 9);
}

static uint64_t power_of_two(uint64_t *seed) {
    return 1ULL << random_below(seed, 8);
}

static uint64_t bimodal(uint64_t *seed) {
    return random_below(seed, 10) ? 1 + random_below(seed, 4) : 96 + random_below(seed, 65);
}

static uint64_t mostly_single(uint64_t *seed) {
    static const uint64_t sizes[] = {1, 1, 1, 1, 1, 2, 4, 8};
    return sizes[random_below(seed, LENGTH(sizes))];
}

static uint64_t object_bytes(uint64_t *seed) {
    return 8ULL << random_below(seed, 9);
}

static size_t victim(struct workload_settings *settings, size_t round, size_t live) {
    if (settings->lifetime == LIFETIME_FIFO)
        return round % live;
    if (settings->lifetime == LIFETIME_SKEWED && random_below(&settings->seed, 10))
        return random_below(&settings->seed, (live + 9) / 10) * 10; /* a tenth of the slots */
    return random_below(&settings->seed, live);
}

/* Fills memory to the load. Then each round frees one block and allocates another. */
static void replace_blocks(struct trace *trace, const struct workload *workload,
                           struct workload_settings settings) {
    bool bytes = workload->draw_size == object_bytes;
    uint32_t (*add)(struct trace *, uint64_t) = bytes ? trace_kmalloc : trace_alloc;
    size_t goal = bytes ? KMALLOC_OBJECTS : MAX(settings.pages * settings.load_percent / 100, 1);
    uint32_t *slots = NULL;
    size_t filled = 0;
    do {
        uint64_t size = workload->draw_size(&settings.seed);
        PUSH(slots, add(trace, size));
        filled += bytes ? 1 : size;
    } while (filled < goal);
    trace->counted_from = trace->op_count;
    for (size_t round = 0; round < (settings.rounds ? settings.rounds : CHURN_ROUNDS); round++) {
        size_t slot = victim(&settings, round, count_of(slots));
        trace_free(trace, slots[slot]);
        slots[slot] = add(trace, workload->draw_size(&settings.seed));
    }
}

static void many_holes(struct trace *trace, const struct workload *workload,
                       struct workload_settings settings) {
    (void)workload;
    for (size_t i = 0; i < settings.pages; i++)
        trace_alloc(trace, 1);
    for (size_t i = settings.pages; i-- > 0;)
        if (i % 2 == 0 || i >= 3 * settings.pages / 4)
            trace_free(trace, (uint32_t)i);
    trace->counted_from = trace->op_count;
    for (size_t round = 0; round < (settings.rounds ? settings.rounds : HOLES_ROUNDS); round++)
        trace_free(trace, trace_alloc(trace, 2));
}

static void drain(struct trace *trace, const struct workload *workload,
                  struct workload_settings settings) {
    (void)workload;
    uint32_t *slots = allocate(settings.pages, sizeof(*slots));
    for (size_t i = 0; i < settings.pages; i++)
        slots[i] = trace_alloc(trace, 1);
    for (size_t live = settings.pages; live > 0; live--) {
        size_t slot = random_below(&settings.seed, live);
        trace_free(trace, slots[slot]);
        slots[slot] = slots[live - 1];
    }
}

/* What one hart does under bench --harts. */
static void take_and_give_back(struct trace *trace, const struct workload *workload,
                               struct workload_settings settings) {
    enum { BURST = 512 };
    size_t at_once = strcmp(workload->name, "burst") == 0 ? BURST : 1;
    for (size_t round = 0; round * at_once < (settings.rounds ? settings.rounds : CHURN_ROUNDS);
         round++) {
        for (size_t i = 0; i < at_once; i++)
            trace_alloc(trace, 1);
        for (size_t i = 0; i < at_once; i++)
            trace_free(trace, (uint32_t)(round * at_once + i));
        trace->counted_from = round ? trace->counted_from : trace->op_count;
    }
}

const struct workload workloads[] = {
    {"single", "single pages", replace_blocks, single, true},
    {"mixed", "1 to 16 pages", replace_blocks, mixed, true},
    {"wide", "1 to 256 pages", replace_blocks, wide, true},
    {"holes", "a request that passes thousands of holes too small for it", many_holes, NULL, true},
    {"drain", "every page singly, freed in random order", drain, NULL, true},
    {"kmalloc", "4,096 objects of 8 to 2,048 bytes", replace_blocks, object_bytes, true},
    {"narrow", "28 to 36 pages", replace_blocks, narrow, false},
    {"pow2", "powers of two from 1 to 128 pages", replace_blocks, power_of_two, false},
    {"bimodal", "1 to 4 pages nine times in ten, otherwise 96 to 160", replace_blocks, bimodal,
     false},
    {"own", "a single page, freed at once", take_and_give_back, single, false},
    {"burst", "512 single pages at a time", take_and_give_back, single, false},
    {"neighbour", "like own; with bench --harts, the next hart frees it", take_and_give_back,
     single, false},
    {"churn", "single pages, scattered and then replaced twenty times", churn_one_by_one, NULL,
     false},
    {"churn-sizes", "like churn, with 1 to 8 pages", churn_one_by_one, mostly_single, false},
    {"churn-batch", "like churn, a tenth of the blocks at a time", churn_in_batches, NULL, false},
    {"churn-pinned", "waves of movable pages, and a few pinned ones", churn_with_pinned, NULL,
     false},
    {0},
};

const struct workload *find_workload(const char *name) {
    if (names_match(name, "power_of_two"))
        name = "pow2";
    for (const struct workload *workload = workloads; workload->name; workload++)
        if (names_match(name, workload->name))
            return workload;
    return NULL;
}

/* For all but the four that age memory, the options' own ranges keep it under the limit. */
uint64_t most_operations_of(const struct workload *workload, struct workload_settings settings) {
    if (!starts_with(workload->name, "churn"))
        return 0;
    uint64_t a_round = workload->build == churn_with_pinned  ? settings.pages
                       : workload->build == churn_in_batches ? settings.pages / 5
                                                             : 2;
    uint64_t live = settings.pages * MAX(settings.load_percent, 50) / 100;
    return 2 * settings.pages + (settings.rounds ? settings.rounds * a_round : 42 * live);
}

struct trace generate(const struct workload *workload, struct workload_settings settings) {
    struct trace trace = trace_new(workload->name);
    trace_set_pages(&trace, settings.pages);
    workload->build(&trace, workload, settings);
    return trace;
}
