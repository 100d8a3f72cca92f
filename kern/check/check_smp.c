/*
 * Every hart allocates pages and objects and swaps them into shared slots, freeing whatever another
 * hart left there. A block carries its own address and size, and a claim that is set atomically:
 * memory that is handed out twice is claimed twice, or overwritten.
 */
#include "checks.h"

#include "arena.h"
#include "kmalloc.h"
#include "machine.h"
#include "random.h"
#include "util.h"

#define CLAIMED 0xc1a13edc1a13edULL

struct tag {
    uint64_t link; /* SLUB's, while the object is free */
    uint64_t claim;
    const struct tag *self;
    uint32_t page_count, size; /* no pages: it came from kmalloc */
};

static struct tag *shared[64];
static size_t rounds_per_hart, allocated, freed;

static struct tag *obtain(uint64_t *seed) {
    size_t page_count = random_below(seed, 2) ? 1 + random_below(seed, 3) : 0;
    size_t size =
        page_count ? page_count * PGSIZE : sizeof(struct tag) * 2 << random_below(seed, 4);
    struct Page *block = alloc_pages(page_count);
    struct tag *tag = page_count ? (block ? page2kva(block) : NULL) : kmalloc(size);
    if (!tag)
        return NULL;
    if (__atomic_exchange_n(&tag->claim, CLAIMED, __ATOMIC_RELAXED) == CLAIMED)
        panic("%p was handed out twice", (void *)tag);
    tag->self = ((const struct tag **)((char *)tag + size))[-1] = tag;
    tag->page_count = (uint32_t)page_count;
    tag->size = (uint32_t)size;
    __atomic_add_fetch(&allocated, 1, __ATOMIC_RELAXED);
    return tag;
}

static void release(struct tag *tag) {
    if (!tag)
        return;
    if (tag->self != tag || ((struct tag **)((char *)tag + tag->size))[-1] != tag ||
        __atomic_exchange_n(&tag->claim, 0, __ATOMIC_RELAXED) != CLAIMED)
        panic("%p was overwritten while it was allocated", (void *)tag);
    __atomic_add_fetch(&freed, 1, __ATOMIC_RELAXED);
    if (tag->page_count)
        free_pages(pa2page((uintptr_t)tag - va_pa_offset), tag->page_count);
    else
        kfree(tag);
}

static void allocate_and_swap(void) {
    uint64_t seed = hart_index() + 1;
    for (size_t round = 0; round < rounds_per_hart; round++) {
        struct tag **slot = &shared[random_below(&seed, LENGTH(shared))];
        release(__atomic_exchange_n(slot, obtain(&seed), __ATOMIC_ACQ_REL));
    }
}

size_t check_smp(size_t (*run_everywhere)(void (*work)(void)), size_t rounds) {
    start_check_arena(CHECK_FRAMES);
    kmalloc_init(0);
    rounds_per_hart = rounds;
    allocated = freed = 0;
    size_t harts = run_everywhere(allocate_and_swap);
    for (size_t i = 0; i < LENGTH(shared); i++) {
        release(shared[i]);
        shared[i] = NULL;
    }
    kmem_shrink_all();
    assert(allocated == freed && allocated > harts * rounds / 2);
    assert(nr_free_pages() == CHECK_FRAMES && arena_next_hole(nbase).count == CHECK_FRAMES);
    return harts;
}
