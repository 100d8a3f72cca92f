/*
 * SLUB, plainly. A slab is one page, cut into slots of one size. There is a cache for each size:
 * 8, 16, 32 and so on. A free slot holds the address of the next free one, so it costs nothing.
 *
 *     cache of 512    partial --> slab --> slab
 *                                  |
 *                     | header | used | free | used | used | free | used | used |
 *                          |            ^  |                 ^  |
 *                          +-free_slots-+  +------next-------+  +--> NULL
 *
 * A slab's life:
 *
 *     page manager --new_slab()--> partial --last slot taken--> full
 *     page manager <--last object freed-- partial <--any object freed-- full
 *
 * A full slab is on no list. slub_plain_free() finds it anyway, because its header is at the start
 * of the page that the object lies in. An object too large for a cache gets a slab of its own, with
 * one slot and as many pages as it needs.
 */
#include "slub_plain.h"

#include "heap_view.h"
#include "owners.h"

enum { CACHE_COUNT = 8, SMALLEST_SLOT = 8, LARGEST_SLOT = SMALLEST_SLOT << (CACHE_COUNT - 1) };

enum { HEADER_SIZE = 48 }; /* room for a struct slab */

struct free_slot {
    struct free_slot *next;
};

struct cache {
    size_t slot_size;
    list_entry_t partial; /* the slabs that have a free slot */
};

struct slab {
    struct cache *cache; /* NULL for a large object */
    struct free_slot *free_slots;
    size_t objects_in_use;
    size_t page_count;
    list_entry_t link;
};

static struct cache caches[CACHE_COUNT];
static struct spinlock lock; /* for all the caches and their slabs */

static void start_caches_if_need_be(void) {
    static size_t arena;
    if (!arena_is_new(&arena))
        return;
    for (size_t i = 0; i < CACHE_COUNT; i++) {
        caches[i].slot_size = (size_t)SMALLEST_SLOT << i;
        list_init(&caches[i].partial);
    }
}

static struct slab *take_pages(size_t page_count) {
    struct Page *first = alloc_pages_for(OWNER_PLAIN_SLUB, page_count);
    if (!first)
        return NULL;
    struct slab *slab = page2kva(first);
    *slab = (struct slab){.page_count = page_count};
    return slab;
}

static void give_back_pages(struct slab *slab) {
    free_pages_of(OWNER_PLAIN_SLUB, pa2page(PADDR(slab)), slab->page_count);
}

static bool is_mapped(const struct slab *slab) {
    return covers_a_mapped_frame(slab, pmm_block_size(slab->page_count) * PGSIZE);
}

static void push_slot(struct slab *slab, struct free_slot *slot) {
    slot->next = slab->free_slots;
    slab->free_slots = slot;
}

/* Adds a slab to the cache's partial list, unless there is no page for it. */
static void new_slab(struct cache *cache) {
    struct slab *slab = take_pages(1);
    if (!slab)
        return;
    slab->cache = cache;
    for (size_t at = HEADER_SIZE; at + cache->slot_size <= PGSIZE; at += cache->slot_size)
        push_slot(slab, (struct free_slot *)((char *)slab + at));
    list_add(&cache->partial, &slab->link);
}

static void *take_slot(struct cache *cache) {
    if (list_empty(&cache->partial))
        new_slab(cache);
    if (list_empty(&cache->partial))
        return NULL;
    struct slab *slab = to_struct(list_next(&cache->partial), struct slab, link);
    struct free_slot *slot = slab->free_slots;
    slab->free_slots = slot->next;
    slab->objects_in_use++;
    if (!slab->free_slots) /* it is full now */
        list_del(&slab->link);
    return slot;
}

static void return_slot(struct slab *slab, struct free_slot *slot) {
    if (!slab->free_slots) /* it was full */
        list_add(&slab->cache->partial, &slab->link);
    push_slot(slab, slot);
    slab->objects_in_use--;
    if (slab->objects_in_use == 0 && !is_mapped(slab)) {
        list_del(&slab->link); /* first, while the page is still ours */
        give_back_pages(slab);
    }
}

static size_t pages_for(size_t size) {
    return (HEADER_SIZE + size + PGSIZE - 1) / PGSIZE;
}

static void *take_object(size_t size) {
    start_caches_if_need_be();
    if (size > LARGEST_SLOT) {
        struct slab *slab = take_pages(pages_for(size));
        return slab ? (char *)slab + HEADER_SIZE : NULL;
    }
    struct cache *cache = caches;
    while (cache->slot_size < size)
        cache++;
    return take_slot(cache);
}

void *slub_plain_alloc(size_t size) {
    if (size == 0 || size > SIZE_MAX / 2) /* pages_for() would overflow */
        return NULL;
    void *object;
    do {
        intr_state_t interrupts = spin_lock_intr_save(&lock);
        object = take_object(size);
        spin_unlock_intr_restore(&lock, interrupts);
    } while (!object && pmm_reclaim(pages_for(size)));
    return object;
}

/* Why this pointer may not be freed, or NULL. */
static const char *objection_to(const void *object) {
    const struct slab *slab = block_of(OWNER_PLAIN_SLUB, object);
    if (!slab)
        return FOREIGN_POINTER;
    size_t offset = (uintptr_t)object - (uintptr_t)slab - HEADER_SIZE;
    if (!slab->cache && offset == 0)
        return is_mapped(slab) ? STILL_MAPPED : NULL;
    if (!slab->cache || offset % slab->cache->slot_size ||
        offset > PGSIZE - HEADER_SIZE - slab->cache->slot_size)
        return FOREIGN_POINTER;
    for (const struct free_slot *slot = slab->free_slots; slot; slot = slot->next)
        if (slot == object)
            return DOUBLE_FREE;
    return NULL;
}

static void return_object(void *object) {
    struct slab *slab = (struct slab *)ROUNDDOWN((uintptr_t)object, PGSIZE);
    if (slab->cache)
        return_slot(slab, object);
    else
        give_back_pages(slab);
}

void slub_plain_free(void *object) {
    if (!object)
        return;
    intr_state_t interrupts = spin_lock_intr_save(&lock);
    const char *objection = objection_to(object);
    if (!objection)
        return_object(object);
    spin_unlock_intr_restore(&lock, interrupts);
    if (objection)
        refuse_pointer("slub_plain_free", object, objection);
}

/* Only for drawing. */
void slub_plain_describe(void *page, struct heap_view *view) {
    const struct slab *slab = page;
    view->first_slot = HEADER_SIZE;
    if (!slab->cache)
        return;
    view->list = slab->free_slots ? "partial" : "full";
    view->slot_size = slab->cache->slot_size;
    view->slot_count = (PGSIZE - HEADER_SIZE) / view->slot_size;
}
