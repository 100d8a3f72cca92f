/* The check of both SLUBs: a slab's life, and then objects of every size. */
#include "checks.h"

#include "kmalloc.h"
#include "slub_plain.h"
#include "string.h"

enum { FRAMES = 64 };

static void check_cache_life(void) {
    enum { SIZE = 1000, COUNT = 48, LEAST_PAGES = SIZE * COUNT / PGSIZE };
    struct kmem_cache *cache = kmem_cache_create("check", SIZE, 64, 0);
    char *objects[COUNT];
    for (size_t i = 0; i < COUNT; i++) {
        objects[i] = kmem_cache_alloc(cache);
        assert(objects[i] && (uintptr_t)objects[i] % 64 == 0);
    }
    size_t taken = FRAMES - nr_free_pages();
    assert(taken >= LEAST_PAGES && taken <= 2 * (size_t)LEAST_PAGES);

    kmem_cache_free(cache, objects[1]); /* a partial slab is used before a new one */
    kmem_cache_shrink(cache);
    objects[1] = kmem_cache_alloc(cache);
    assert(objects[1] && nr_free_pages() == FRAMES - taken);
    assert(!kmem_cache_destroy(cache));

    for (size_t i = 0; i < COUNT; i++)
        kmem_cache_free(cache, objects[i]);
    assert(FRAMES - nr_free_pages() <= taken / 2); /* it may keep a few empty slabs */
    assert(kmem_cache_destroy(cache) && nr_free_pages() == FRAMES);
}

static void check_zeroing_and_resizing(void) {
    kfree(memset(kmalloc(100), 0xff, 100));
    char *text = kzalloc(100);
    for (size_t i = 0; i < 100; i++)
        assert(text[i] == 0);
    memcpy(text, "survives", 9);
    text = krealloc(text, 3 * (size_t)PGSIZE);
    assert(text && strcmp(text, "survives") == 0);
    assert(!krealloc(text, SIZE_MAX));
    text = krealloc(text, 9);
    assert(text && strcmp(text, "survives") == 0);
    assert(!krealloc(text, 0));
    kfree(NULL);
}

/* One slab's life, as the picture in slub_plain.c has it. */
static void check_life_of_a_plain_slab(void) {
    enum { SIZE = 512, SLOTS = 7 };
    void *objects[SLOTS];
    for (size_t i = 0; i < SLOTS; i++)
        objects[i] = slub_plain_alloc(SIZE);
    assert(nr_free_pages() == FRAMES - 1); /* full */
    slub_plain_free(objects[3]);           /* partial again */
    assert(slub_plain_alloc(SIZE) == objects[3]);
    void *in_the_next = slub_plain_alloc(SIZE);
    assert(nr_free_pages() == FRAMES - 2);
    for (size_t i = 0; i < SLOTS; i++)
        slub_plain_free(objects[i]);
    assert(nr_free_pages() == FRAMES - 1); /* empty, so given back */
    slub_plain_free(in_the_next);
}

void check_slub_plain(void) {
    start_check_arena(FRAMES);
    check_life_of_a_plain_slab();
    exercise_byte_allocator(slub_plain_alloc, slub_plain_free);
    assert(nr_free_pages() == FRAMES);
}

void check_slub(void) {
    start_check_arena(FRAMES);
    kmalloc_init(0);
    check_cache_life();
    check_zeroing_and_resizing();
    exercise_byte_allocator(kmalloc, kfree);
    kmem_shrink_all();
    assert(nr_free_pages() == FRAMES);
}
