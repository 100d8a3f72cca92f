/* The table of caches, and kmalloc: a cache for each of a few sizes, and whole pages for anything
 * larger. */
#include "slab.h"

#include "stdio.h"
#include "string.h"

enum { DEBUG_HEADER = 16, FEWEST_SLOTS = 8, USUAL_MOST_PAGES = 4 };
enum { MOST_KEPT_SLOTS = 32, MOST_KEPT_BYTES = 4 * PGSIZE };

struct kmem_cache kmem_caches[MAX_CACHES];

static struct spinlock table_lock;

/* Several slots a slab keep the slow path rare; few pages are easy to find in fragmented memory. */
static size_t pages_for(size_t slot_size) {
    size_t count = 1;
    if (slot_size == PGSIZE) /* it fills a page, so a larger slab would save no memory */
        return count;
    while (count * PGSIZE < slot_size ||
           (count < USUAL_MOST_PAGES && count * PGSIZE < slot_size * FEWEST_SLOTS))
        count *= 2;
    return count;
}

static void lay_out(struct kmem_cache *cache, size_t size, size_t align, bool debug) {
    cache->object_size = size;
    cache->object_offset = debug ? MAX(align, DEBUG_HEADER) : 0;
    cache->slot_size =
        ROUNDUP(debug ? slab_debug_slot_size(cache->object_offset, size) : size, align);
    cache->pages_per_slab = pages_for(cache->slot_size);
    cache->slots_per_slab = cache->pages_per_slab * PGSIZE / cache->slot_size;
    cache->most_kept = MIN(MOST_KEPT_SLOTS, MOST_KEPT_BYTES / cache->slot_size);
    list_init(&cache->partial);
}

struct kmem_cache *kmem_cache_create(const char *name, size_t size, size_t align, unsigned flags) {
    if (size == 0 || size > KMEM_LARGEST_OBJECT || align > PGSIZE || (align & (align - 1)))
        return NULL;
    intr_state_t interrupts = spin_lock_intr_save(&table_lock);
    struct kmem_cache *cache = NULL;
    for (size_t id = FIRST_CACHE; id < MAX_CACHES && !cache; id++)
        if (!kmem_caches[id].slot_size)
            cache = &kmem_caches[id];
    if (cache) {
        snprintf(cache->name, sizeof(cache->name), "%s", name);
        lay_out(cache, size, MAX(align, sizeof(void *)), flags & SLAB_DEBUG);
    }
    spin_unlock_intr_restore(&table_lock, interrupts);
    return cache;
}

bool kmem_cache_destroy(struct kmem_cache *cache) {
    intr_state_t interrupts = spin_lock_intr_save(&table_lock);
    slab_shrink(cache, true); /* nobody uses a cache while it is destroyed */
    bool is_empty = cache->slab_count == 0;
    if (is_empty)
        *cache = (struct kmem_cache){0};
    spin_unlock_intr_restore(&table_lock, interrupts);
    return is_empty;
}

void *kmem_cache_alloc(struct kmem_cache *cache) {
    return cache->object_offset ? slab_debug_alloc(cache, cache->object_size) : slab_take(cache);
}

void kmem_cache_free(struct kmem_cache *cache, void *object) {
    if (is_in_the_arena(object) && slab_place_of(object).cache != cache)
        panic("kmem_cache_free: %p is a foreign pointer to the cache %s", object, cache->name);
    kfree(object);
}

/* A running hart uses its own slots with no lock, so no other may touch them. */
void kmem_cache_shrink(struct kmem_cache *cache) {
    slab_shrink(cache, !other_harts_are_running());
}

void kmem_shrink_all(void) {
    intr_state_t interrupts = spin_lock_intr_save(&table_lock);
    for (size_t id = FIRST_CACHE; id < MAX_CACHES; id++)
        if (kmem_caches[id].slot_size)
            kmem_cache_shrink(&kmem_caches[id]);
    spin_unlock_intr_restore(&table_lock, interrupts);
}

/* ---- kmalloc ---- */

enum { LARGEST_CLASS = PGSIZE, GRAIN = 8 };

static const size_t class_sizes[] = {8,   16,  32,  64,   96,   128,
                                     192, 256, 512, 1024, 2048, LARGEST_CLASS};
/* By (size - 1) / GRAIN. */
static struct kmem_cache *cache_for[LARGEST_CLASS / GRAIN] __attribute__((aligned(CACHE_LINE)));
/* In debug mode it is 0, because every object then needs its red zones. */
static READ_MOSTLY size_t largest_quick_size;

static void require_no_objects(void) {
    kmem_shrink_all();
    for (size_t id = FIRST_CACHE; id < MAX_CACHES; id++)
        if (kmem_caches[id].slab_count)
            panic("kmalloc_init: objects of %s are still allocated", kmem_caches[id].name);
}

void kmalloc_init(unsigned flags) {
    static size_t arena;
    if (!arena_is_new(&arena))
        require_no_objects();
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
    struct Page *block = claim_for(OWNER_KMALLOC, alloc_pages(count));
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
    if (size == 0)
        return NULL;
    return size > LARGEST_CLASS ? alloc_large(size) : slab_debug_alloc(cache_of_size(size), size);
}

void *kmalloc(size_t size) {
    if (unlikely(size - 1 >= largest_quick_size)) /* 0 too */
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
