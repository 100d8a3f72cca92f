/* A sound slab allocator that uses up fresh slots first, and lets a few freed ones wait. Its slabs
 * have 16 pages, and each page's descriptor has the size. */
#include <pmm.h>

enum { GRAIN = 32, LARGEST = 2048, SLAB_PAGES = 16, WAITING = 8 };

static struct cache {
    char *fresh, *end;
    void *free_slots, *waiting[WAITING];
    size_t turn;
} caches[LARGEST / GRAIN + 1];

static void *take_pages(size_t count, size_t size) {
    struct Page *first = alloc_pages(count);
    for (size_t i = 0; first && i < count; i++)
        first[i].property = size;
    return first ? KADDR(page2pa(first)) : NULL;
}

static void *take_freed(struct cache *cache, size_t turns) {
    void *slot = cache->free_slots;
    if (slot)
        cache->free_slots = *(void **)slot;
    for (size_t i = 0; !slot && i < turns; i++) {
        slot = cache->waiting[i];
        cache->waiting[i] = NULL;
    }
    return slot;
}

void *kmalloc(size_t size) {
    if (size > LARGEST)
        return size < 1UL << 30 ? take_pages((size - 1) / PGSIZE + 1, size) : NULL;
    size = ROUNDUP(size + !size, GRAIN);
    struct cache *cache = &caches[size / GRAIN];
    if ((size_t)(cache->end - cache->fresh) < size) {
        void *slot = take_freed(cache, 0);
        char *slab = slot ? NULL : take_pages(SLAB_PAGES, size);
        if (!slab)
            return slot ? slot : take_freed(cache, WAITING);
        cache->fresh = slab;
        cache->end = slab + (size_t)SLAB_PAGES * PGSIZE;
    }
    cache->fresh += size;
    return cache->fresh - size;
}

void kfree(void *object) {
    if (!object)
        return;
    struct Page *page = pa2page(PADDR(object));
    if (page->property > LARGEST) {
        free_pages(page, (page->property - 1) / PGSIZE + 1);
        return;
    }
    struct cache *cache = &caches[page->property / GRAIN];
    void **place = &cache->waiting[cache->turn++ % WAITING], *oldest = *place;
    *place = object;
    if (oldest) {
        *(void **)oldest = cache->free_slots;
        cache->free_slots = oldest;
    }
}
