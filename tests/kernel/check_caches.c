/* The check of SLUB's caches: their limits, the shape of their slabs, and reuse of
 * partial slabs. */
#include "inner_checks.h"

#include "random.h"
#include "slab.h"

enum { FRAMES = 64 };

static void check_limits(void) {
    assert(!kmem_cache_create("", 0, 0, 0) &&
           !kmem_cache_create("", KMEM_LARGEST_OBJECT + 1, 0, 0));
    assert(!kmem_cache_create("", 8, 24, 0) && !kmem_cache_create("", 8, 2UL * PGSIZE, 0));
    struct kmem_cache *all[64];
    size_t count = 0;
    while ((all[count] = kmem_cache_create("", 8, 0, 0)))
        count++;
    assert(count == 50); /* 64, less kmalloc's twelve and two numbers that mean no cache */
    for (size_t i = 0; i < count; i++)
        assert(kmem_cache_destroy(all[i]));
}

static size_t *second_word_of(size_t index) {
    return (size_t *)page2kva(pages + index) + 1;
}

/* One slab of this many pages must hold just this many objects, none of which overlap. */
static void check_shape(size_t size, size_t align, unsigned flags, size_t slab_pages,
                        size_t slots) {
    struct kmem_cache *cache = kmem_cache_create("shape", size, align, flags);
    char *last = NULL;
    for (size_t index = 0; index < FRAMES; index++)
        *second_word_of(index) = 0;
    for (size_t i = 0; i <= slots; i++) {
        char *object = kmem_cache_alloc(cache);
        assert(object && (uintptr_t)object % (align ? align : 8) == 0);
        assert(FRAMES - nr_free_pages() == (i < slots ? 1 : 2) * slab_pages);
        assert(!last || i == slots || object >= last + size);
        last = object;
    }
    for (size_t index = 0; index < FRAMES; index++) /* it wrote to no page but its own */
        assert(!frame_is_free(index) || *second_word_of(index) == 0);
    start_check_arena(FRAMES);
    kmalloc_init(0);
}

static size_t slots_kept_by_this_hart(const struct kmem_cache *cache) {
    const struct hart_slab *hart = &cache->harts[hart_index()];
    size_t count = 0;
    for (const struct free_slot *slot = hart->free; slot; slot = next_of(slot))
        count++;
    assert(count == hart->free_count);
    return count;
}

/* A hart keeps 32 freed slots at most, and at most four pages' worth. */
static void check_kept_slots(size_t size, size_t most_kept) {
    struct kmem_cache *cache = kmem_cache_create("kept", size, 0, 0);
    void *objects[40];
    for (size_t i = 0; i < LENGTH(objects); i++)
        objects[i] = kmem_cache_alloc(cache);
    for (size_t i = 0; i < LENGTH(objects); i++)
        kmem_cache_free(cache, objects[i]);
    assert(slots_kept_by_this_hart(cache) == most_kept && kmem_cache_destroy(cache));
}

/* Few enough pages that freed slots must be found again, in slabs that no hart is using. */
static void check_churn(unsigned flags) {
    enum { COUNT = 200, SIZE = 200, ROUNDS = 6 };
    struct kmem_cache *cache = kmem_cache_create("churn", SIZE, 0, flags);
    size_t *objects[COUNT] = {0}, least_free = 0;
    uint64_t seed = 1;
    for (size_t round = 0; round <= ROUNDS; round++) {
        for (size_t i = 0; i < COUNT; i++)
            if (!objects[i])
                *(objects[i] = kmem_cache_alloc(cache)) = i;
        least_free = round ? least_free : nr_free_pages();
        assert(nr_free_pages() >= least_free && slots_kept_by_this_hart(cache) <= 32);
        for (size_t i = 0; i < COUNT; i++) {
            assert(*objects[i] == i);
            if (round < ROUNDS && random_below(&seed, 2))
                continue;
            kmem_cache_free(cache, objects[i]);
            objects[i] = NULL;
        }
        if (round == ROUNDS / 2)
            kmem_cache_shrink(cache);
    }
    assert(kmem_cache_destroy(cache) && nr_free_pages() == FRAMES);
}

static struct kmem_cache *other_cache;

static void free_to_other_cache(void *object) {
    kmem_cache_free(other_cache, object);
}

static void check_the_wrong_cache(void) {
    other_cache = kmem_cache_create("other", 1000, 0, 0);
    char *object = kmem_cache_alloc(other_cache);
    expect_panic(free_to_other_cache, kmalloc(1000), "foreign pointer to the cache other");
    expect_panic(kfree, object + 8000, "foreign"); /* what is left over after the last slot */
    kmem_cache_free(other_cache, NULL);
}

void check_caches(void) {
    start_check_arena(FRAMES);
    kmalloc_init(0);
    check_limits();
    check_kept_slots(200, 32);
    check_kept_slots(2048, 8);
    check_churn(0);
    check_churn(SLAB_DEBUG);
    check_shape(100, 0, 0, 1, 39);
    check_shape(512, 0, 0, 1, 8);
    check_shape(513, 64, 0, 2, 14);
    check_shape(3000, 0, 0, 4, 5);
    check_shape(1, PGSIZE, 0, 1, 1);
    check_shape(KMEM_LARGEST_OBJECT, 0, 0, 8, 1);
    check_shape(20, 0, SLAB_DEBUG, 1, 73);
    check_shape(20, 64, SLAB_DEBUG, 1, 32);
    check_the_wrong_cache();
}
