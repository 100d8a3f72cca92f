/* kmalloc: a cache for each of a few sizes, and whole pages for anything larger. */
#include "slab.h"

#include "stdio.h"
#include "string.h"

enum { LARGEST_CLASS = PGSIZE, GRAIN = 8 };

static const size_t class_sizes[] = {8,   16,  32,  64,   96,   128,
                                     192, 256, 512, 1024, 2048, LARGEST_CLASS};
/* By (size - 1) / GRAIN. */
static struct kmem_cache *cache_for[LARGEST_CLASS / GRAIN] __attribute__((aligned(CACHE_LINE)));
/* In debug mode it is 0, because every object then needs its red zones. */
static READ_MOSTLY size_t largest_quick_size;

void kmalloc_init(unsigned flags) {
    memset(kmem_caches, 0, sizeof(kmem_caches));
    slab_first_byte = (uintptr_t)page2kva(pages);
    size_t grain = 0;
    for (size_t i = 0; i < LENGTH(class_sizes); i++) {
        char name[24];
        snprintf(name, sizeof(name), "kmalloc-%zu", class_sizes[i]);
        struct kmem_cache *cache = kmem_cache_create(name, class_sizes[i], GRAIN, flags);
        while (grain < class_sizes[i] / GRAIN)
            cache_for[grain++] = cache;
    }
    largest_quick_size = flags & SLAB_DEBUG ? 0 : LARGEST_CLASS;
}

static void *alloc_large(size_t size) {
    size_t count = (size - 1) / PGSIZE + 1;
    struct Page *block = alloc_pages(count);
    if (!block)
        return NULL;
    block->slab.cache_id = LARGE_OBJECT;
    block->key = count;
    return page2kva(block);
}

static struct kmem_cache *cache_of_size(size_t size) {
    return cache_for[(size - 1) / GRAIN];
}

static NOINLINE void *alloc_slowly(size_t size) {
    return size > LARGEST_CLASS ? alloc_large(size) : slab_debug_alloc(cache_of_size(size), size);
}

void *kmalloc(size_t size) {
    if (unlikely(size == 0))
        return NULL;
    if (unlikely(size > largest_quick_size))
        return alloc_slowly(size);
    return slab_take(cache_of_size(size));
}

void *kzalloc(size_t size) {
    void *object = kmalloc(size);
    return object ? memset(object, 0, size) : NULL;
}

void *krealloc(void *object, size_t size) {
    size_t old_size = object ? slab_object_size(object) : 0;
    bool is_debugging = largest_quick_size == 0;
    if (!is_debugging && size <= old_size && size > old_size / 2)
        return object;
    void *moved = kmalloc(size);
    if (moved && object)
        memcpy(moved, object, MIN(size, old_size));
    if (moved || size == 0)
        kfree(object);
    return moved;
}
