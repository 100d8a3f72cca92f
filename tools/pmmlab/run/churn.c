/* Fills memory, frees blocks at random, and then keeps replacing them. */
#include "run/workloads.h"

#include "os/base.h"
#include "random.h"

struct ageing {
    struct trace *trace;
    uint64_t (*draw_size)(uint64_t *seed); /* NULL for single pages, which use up no random value */
    uint64_t seed;
    size_t live_pages;
};

static uint32_t new_block(struct ageing *ageing) {
    uint64_t size = ageing->draw_size ? ageing->draw_size(&ageing->seed) : 1;
    ageing->live_pages += size;
    return trace_alloc(ageing->trace, size);
}

static void add(struct ageing *ageing, uint32_t **pool) {
    PUSH(*pool, new_block(ageing));
}

static void release(struct ageing *ageing, uint32_t block) {
    ageing->live_pages -= ageing->trace->blocks[block].size;
    trace_free(ageing->trace, block);
}

static void drop_any(struct ageing *ageing, uint32_t *pool) {
    size_t slot = random_below(&ageing->seed, count_of(pool));
    release(ageing, pool[slot]);
    pool[slot] = POP(pool);
}

static uint32_t *scatter(struct ageing *ageing, struct workload_settings settings) {
    uint32_t *pool = NULL;
    do
        add(ageing, &pool);
    while (ageing->live_pages < settings.pages * 9 / 10);
    while (ageing->live_pages > settings.pages * settings.load_percent / 100 && count_of(pool) > 1)
        drop_any(ageing, pool);
    ageing->trace->counted_from = ageing->trace->op_count;
    return pool;
}

void churn_one_by_one(struct trace *trace, const struct workload *workload,
                      struct workload_settings settings) {
    struct ageing ageing = {trace, workload->draw_size, settings.seed, 0};
    uint32_t *pool = scatter(&ageing, settings);
    size_t live = count_of(pool);
    for (size_t round = 0; live && round < (settings.rounds ? settings.rounds : 20 * live);
         round++) {
        size_t slot = random_below(&ageing.seed, live);
        release(&ageing, pool[slot]);
        pool[slot] = new_block(&ageing);
    }
}

void churn_in_batches(struct trace *trace, const struct workload *workload,
                      struct workload_settings settings) {
    struct ageing ageing = {trace, workload->draw_size, settings.seed, 0};
    uint32_t *pool = scatter(&ageing, settings);
    size_t usual = count_of(pool);
    for (size_t round = 0; round < (settings.rounds ? settings.rounds : 200); round++) {
        for (size_t i = 0; i < usual / 10; i++)
            drop_any(&ageing, pool);
        while (count_of(pool) < usual)
            add(&ageing, &pool);
    }
}

/* Movable pages come and go in waves. One request in 64 is pinned, and outlives its wave. */
void churn_with_pinned(struct trace *trace, const struct workload *workload,
                       struct workload_settings settings) {
    struct ageing ageing = {trace, workload->draw_size, settings.seed, 0};
    uint32_t *movable = NULL, *pinned = NULL;
    size_t oldest = 0;
    for (size_t round = 0; round < (settings.rounds ? settings.rounds : 20); round++) {
        while (ageing.live_pages < settings.pages * 3 / 4) {
            bool is_pinned = random_below(&ageing.seed, 64) == 0;
            if (is_pinned && count_of(pinned) == MAX(settings.pages / 64, 1))
                drop_any(&ageing, pinned);
            add(&ageing, is_pinned ? &pinned : &movable);
            if (is_pinned)
                trace_pin_last(trace);
        }
        while (ageing.live_pages > settings.pages / 4 && oldest < count_of(movable))
            release(&ageing, movable[oldest++]);
    }
}
