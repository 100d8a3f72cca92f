/*
 * Every hart allocates pages and objects and swaps them into shared slots, freeing whatever another
 * hart left there. A block carries its own address and size, and a claim that is set atomically:
 * memory that is handed out twice is claimed twice, or overwritten.
 */
#include "checks.h"

#include "arena.h"
#include "heap.h"
#include "kmalloc.h"
#include "machine.h"
#include "page_cache.h"
#include "random.h"
#include "util.h"

#define CLAIMED 0xc1a13edc1a13edULL

struct tag {
    uint64_t link; /* SLUB's, while the object is free */
    uint64_t claim;
    const struct tag *self;
    uint32_t size;
    enum source { PAGES, KMALLOC, LIST_HEAP } source;
};

static struct tag *shared[64];
static size_t rounds_per_hart, allocated, freed;

static void *take_from(enum source source, size_t size) {
    if (source != PAGES)
        return source == KMALLOC ? kmalloc(size) : heap_alloc(size);
    struct Page *block = alloc_pages(size / PGSIZE);
    return block ? page2kva(block) : NULL;
}

static struct tag *obtain(enum source source, size_t size) {
    struct tag *tag = take_from(source, size);
    if (!tag)
        return NULL;
    if (__atomic_exchange_n(&tag->claim, CLAIMED, __ATOMIC_RELAXED) == CLAIMED)
        panic("%p was handed out twice", (void *)tag);
    tag->self = ((const struct tag **)((char *)tag + size))[-1] = tag;
    tag->source = source;
    tag->size = (uint32_t)size;
    __atomic_add_fetch(&allocated, 1, __ATOMIC_RELAXED);
    return tag;
}

static struct tag *obtain_any(uint64_t *seed) {
    static const enum source sources[] = {PAGES, PAGES, KMALLOC, LIST_HEAP};
    /* A student's heap need not have a lock, so it is left out. */
    enum source source = sources[random_below(seed, LENGTH(sources) - !&heap_keeps_every_promise)];
    size_t size = source == PAGES ? (1 + random_below(seed, 3)) * PGSIZE
                                  : sizeof(struct tag) * 2 << random_below(seed, 4);
    return obtain(source, size);
}

static void release(struct tag *tag) {
    if (!tag)
        return;
    if (tag->self != tag || ((struct tag **)((char *)tag + tag->size))[-1] != tag ||
        __atomic_exchange_n(&tag->claim, 0, __ATOMIC_RELAXED) != CLAIMED)
        panic("%p was overwritten while it was allocated", (void *)tag);
    __atomic_add_fetch(&freed, 1, __ATOMIC_RELAXED);
    if (tag->source == PAGES)
        free_pages(pa2page((uintptr_t)tag - va_pa_offset), tag->size / PGSIZE);
    else if (tag->source == KMALLOC)
        kfree(tag);
    else
        heap_free(tag);
}

/* More objects than a hart keeps for itself, so that slabs pass between the harts. */
static void allocate_a_burst(void) {
    struct tag *burst[48];
    for (size_t i = 0; i < LENGTH(burst); i++)
        burst[i] = obtain(KMALLOC, 512);
    for (size_t i = 0; i < LENGTH(burst); i++)
        release(burst[i * 5 % LENGTH(burst)]);
}

static void allocate_and_swap(void) {
    uint64_t seed = hart_index() + 1;
    for (size_t round = 0; round < rounds_per_hart; round++) {
        struct tag **slot = &shared[random_below(&seed, LENGTH(shared))];
        release(__atomic_exchange_n(slot, obtain_any(&seed), __ATOMIC_ACQ_REL));
        if (round % 16 == 0) /* these two reach into the other harts' caches */
            assert(nr_free_pages() <= CHECK_FRAMES);
        if (round % 128 == 0)
            page_caches_drain();
        if (round % 128 == 64)
            allocate_a_burst();
    }
}

static size_t run_once(size_t (*run_everywhere)(void (*work)(void))) {
    kmalloc_init(0);
    heap_init(HEAP_FIRST_FIT);
    allocated = freed = 0;
    size_t harts = run_everywhere(allocate_and_swap);
    for (size_t i = 0; i < LENGTH(shared); i++) {
        release(shared[i]);
        shared[i] = NULL;
    }
    kmem_shrink_all();
    assert(allocated == freed && allocated > harts * rounds_per_hart / 2);
    page_caches_drain();
    assert(nr_free_pages() == CHECK_FRAMES && arena_next_hole(nbase).count == CHECK_FRAMES);
    return harts;
}

size_t check_smp(size_t (*run_everywhere)(void (*work)(void)), size_t rounds) {
    enum { AUDITED, TRUSTED, CACHED, WAYS };
    size_t harts = 0;
    rounds_per_hart = rounds / WAYS;
    for (int way = AUDITED; way < WAYS; way++) {
        start_check_arena(CHECK_FRAMES);
        if (way != AUDITED)
            ledger_trust_the_manager();
        if (way == CACHED)
            page_caches_start();
        harts = run_once(run_everywhere);
    }
    return harts;
}
