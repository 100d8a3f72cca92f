/* Slabs: where they come from, how they pass between a hart and its cache, and when they go. */
#include "slab.h"

READ_MOSTLY uintptr_t slab_first_byte;

void slab_foreign_pointer(const void *pointer) {
    panic("foreign pointer: %p is not an allocated object", pointer);
}

static NOINLINE void activate_new_slab(struct kmem_cache *cache, struct hart_slab *hart) {
    struct Page *slab = hart->slab = alloc_under_lock(alloc_pages, cache->pages_per_slab);
    if (!slab)
        return;
    for (size_t i = 0; i < cache->pages_per_slab; i++) {
        slab[i].slab.cache_id = (uint16_t)(cache - kmem_caches);
        slab[i].slab.pages_from_head = (uint8_t)i;
    }
    slab->slab.in_use = (uint16_t)cache->slots_per_slab;
    slab->slab.first_free = 0;
    slab->slab.active = true;
    hart->fresh = page2kva(slab);
    hart->fresh_end = hart->fresh + cache->slots_per_slab * cache->slot_size;
    if (cache->object_offset)
        slab_debug_prepare(cache, hart->fresh);
    __atomic_add_fetch(&cache->slab_count, 1, __ATOMIC_RELAXED);
}

static NOINLINE void release_slab(struct kmem_cache *cache, struct Page *slab) {
    if (cache->object_offset)
        slab_debug_verify_empty(cache, page2kva(slab));
    for (size_t i = 0; i < cache->pages_per_slab; i++)
        slab[i].slab = (struct page_slab_state){0};
    __atomic_sub_fetch(&cache->slab_count, 1, __ATOMIC_RELAXED);
    free_pages(slab, cache->pages_per_slab);
}

static inline struct free_slot *slot_at(char *slab_start, size_t first_free) {
    return (struct free_slot *)(slab_start + (first_free - 1) * sizeof(void *));
}

/* The hart's own slab, if others have freed into it, or else a partial one; or NULL. */
static struct Page *slab_with_free_slots(struct kmem_cache *cache, struct Page *own) {
    if (own && own->slab.first_free)
        return own;
    if (own) /* it is full */
        own->slab.active = false;
    if (list_empty(&cache->partial))
        return NULL;
    struct Page *slab = le2page(cache->partial.next, page_link);
    list_del(&slab->page_link);
    slab->slab.active = true;
    return slab;
}

static void refill(struct kmem_cache *cache, struct hart_slab *hart) {
    spin_lock(&cache->lock);
    struct Page *slab = hart->slab = slab_with_free_slots(cache, hart->slab);
    if (slab) { /* the hart takes over its whole list */
        hart->free = slot_at(page2kva(slab), slab->slab.first_free);
        hart->free_count = cache->slots_per_slab - slab->slab.in_use;
        slab->slab.first_free = 0;
        slab->slab.in_use = (uint16_t)cache->slots_per_slab;
    }
    spin_unlock(&cache->lock);
    if (!slab)
        activate_new_slab(cache, hart);
}

void *slab_refill_and_take(struct kmem_cache *cache) {
    void *slot;
    do {
        intr_state_t interrupts = intr_save();
        struct hart_slab *hart = &cache->harts[hart_index()];
        if (!hart->free && hart->fresh == hart->fresh_end) /* an interrupt may have refilled it */
            refill(cache, hart);
        slot = take_from_hart(cache, hart);
        intr_restore(interrupts);
    } while (!slot && pmm_reclaim(cache->pages_per_slab));
    return slot;
}

static NOINLINE void return_to_slab(struct free_slot *slot) {
    struct slab_place place = slab_place_of(slot);
    struct kmem_cache *cache = place.cache;
    struct page_slab_state *state = &place.slab->slab;
    intr_state_t interrupts = spin_lock_intr_save(&cache->lock);
    if (state->first_free) {
        slot->next = slot_at((char *)slot - place.offset, state->first_free);
    } else {
        slot->next = NULL;
        if (!state->active) /* it was full */
            list_add_before(&cache->partial, &place.slab->page_link);
    }
    state->first_free = (uint16_t)(place.offset / sizeof(void *) + 1);
    state->in_use--;
    bool is_unwanted = state->in_use == 0 && !state->active;
    if (is_unwanted)
        list_del(&place.slab->page_link);
    spin_unlock_intr_restore(&cache->lock, interrupts);
    if (is_unwanted)
        release_slab(cache, place.slab);
}

static ALWAYS_INLINE void put(struct kmem_cache *cache, struct free_slot *slot) {
    intr_state_t interrupts = intr_save();
    struct hart_slab *hart = &cache->harts[hart_index()];
    bool hart_keeps_it = hart->free_count < cache->most_kept;
    if (likely(hart_keeps_it)) {
        hart->free_count++;
        slot->next = hart->free;
        hart->free = slot;
    }
    intr_restore(interrupts);
    if (!hart_keeps_it)
        return_to_slab(slot);
}

/* The place of the slot that holds `object`. */
static struct slab_place checked_place(const void *object) {
    struct slab_place place = slab_place_of(object);
    const struct kmem_cache *cache = place.cache;
    place.offset -= cache->object_offset;
    if (place.offset >= cache->slots_per_slab * cache->slot_size || place.offset % cache->slot_size)
        slab_foreign_pointer(object);
    return place;
}

static bool is_large(const void *object) {
    return slab_place_of(object).cache == &kmem_caches[LARGE_OBJECT] &&
           (uintptr_t)object % PGSIZE == 0;
}

size_t slab_object_size(void *object) {
    if (is_large(object))
        return slab_place_of(object).slab->key * PGSIZE;
    const struct kmem_cache *cache = checked_place(object).cache;
    return cache->object_offset ? slab_debug_size(cache, object) : cache->object_size;
}

static NOINLINE void free_unusual(void *object) {
    if (!object)
        return;
    if (is_large(object)) {
        struct Page *block = slab_place_of(object).slab;
        block->slab.cache_id = NOT_A_SLAB;
        free_pages(block, block->key);
        return;
    }
    struct slab_place place = checked_place(object);
    slab_debug_free(place.cache, object);
    put(place.cache, (struct free_slot *)((char *)object - place.cache->object_offset));
}

void kfree(void *object) {
    if (unlikely(!is_in_slab_arena(object))) { /* NULL too */
        free_unusual(object);
        return;
    }
    struct slab_place place = slab_place_of(object);
    if (unlikely(place.offset >= place.cache->plain_bytes || place.offset % place.cache->slot_size))
        free_unusual(object);
    else
        put(place.cache, object);
}

/* Ends the loan, and frees the slots that the hart held as any other hart would. */
static void deactivate(struct kmem_cache *cache, struct hart_slab *hart) {
    struct hart_slab held = *hart;
    *hart = (struct hart_slab){0};
    for (; held.fresh != held.fresh_end; held.fresh += cache->slot_size) {
        ((struct free_slot *)held.fresh)->next = held.free;
        held.free = (struct free_slot *)held.fresh;
    }
    for (struct free_slot *slot = held.free, *next; slot; slot = next) {
        next = slot->next;
        return_to_slab(slot);
    }
    if (!held.slab)
        return;
    held.slab->slab.active = false;
    if (held.slab->slab.in_use == 0)
        release_slab(cache, held.slab);
    else if (held.slab->slab.first_free)
        list_add(&cache->partial, &held.slab->page_link);
}

void kmem_cache_shrink(struct kmem_cache *cache) {
    intr_state_t interrupts = intr_save(); /* a handler may use this cache */
    for (size_t i = 0; i < MAX_HARTS; i++)
        deactivate(cache, &cache->harts[i]);
    intr_restore(interrupts);
}
