/* Slabs: where they come from, how they pass between a hart and its cache, and when they go. */
#include "slab.h"

READ_MOSTLY uintptr_t slab_first_byte;

static NOINLINE void activate_new_slab(struct kmem_cache *cache, struct hart_slab *hart) {
    struct Page *slab = hart->slab = alloc_pages_for(OWNER_KMALLOC, cache->pages_per_slab);
    if (!slab)
        return;
    for (size_t i = 0; i < cache->pages_per_slab; i++) {
        slab[i].slab.cache_id = (uint8_t)(cache - kmem_caches);
        slab[i].slab.pages_from_head = (uint8_t)i;
    }
    slab->slab.in_use = (uint16_t)(LENT + cache->slots_per_slab);
    slab->slab.first_free = slab->slab.handed_out = 0;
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
    free_pages_of(OWNER_KMALLOC, slab, cache->pages_per_slab);
}

/* A slab that somebody has mapped stays, even when it is empty. */
static bool is_unwanted(const struct kmem_cache *cache, const struct Page *slab) {
    if (slab->slab.in_use > 0)
        return false;
    return !ledger_is_detailed(index_of_page(slab)) ||
           !covers_a_mapped_frame(page2kva(slab), cache->pages_per_slab * PGSIZE);
}

static inline struct free_slot *slot_at(char *slab_start, size_t first_free) {
    return (struct free_slot *)(slab_start + (first_free - 1) * sizeof(void *));
}

/* The hart's own slab, if others have freed into it, or else a partial one; or NULL. */
static struct Page *slab_with_free_slots(struct kmem_cache *cache, struct Page *own) {
    if (own && own->slab.first_free)
        return own;
    if (own) /* it is full */
        own->slab.in_use -= LENT;
    if (list_empty(&cache->partial))
        return NULL;
    struct Page *slab = le2page(cache->partial.next, page_link);
    list_del(&slab->page_link);
    slab->slab.in_use += LENT;
    return slab;
}

static void refill(struct kmem_cache *cache, struct hart_slab *hart) {
    spin_lock(&cache->lock);
    struct Page *slab = hart->slab = slab_with_free_slots(cache, hart->slab);
    if (slab) { /* the hart takes over its whole list */
        hart->free = slot_at(page2kva(slab), slab->slab.first_free);
        hart->free_count = LENT + cache->slots_per_slab - slab->slab.in_use;
        slab->slab.first_free = 0;
        slab->slab.in_use = (uint16_t)(LENT + cache->slots_per_slab);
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
        set_next(slot, slot_at((char *)slot - place.offset, state->first_free));
    } else {
        set_next(slot, NULL);
        if (!is_active(place.slab)) /* it was full */
            list_add_before(&cache->partial, &place.slab->page_link);
    }
    state->first_free = (uint16_t)(place.offset / sizeof(void *) + 1);
    state->in_use--;
    bool goes_back = is_unwanted(cache, place.slab);
    if (goes_back)
        list_del(&place.slab->page_link);
    spin_unlock_intr_restore(&cache->lock, interrupts);
    if (goes_back)
        release_slab(cache, place.slab);
}

static ALWAYS_INLINE void put(struct kmem_cache *cache, struct free_slot *slot) {
    intr_state_t interrupts = intr_save();
    struct hart_slab *hart = &cache->harts[hart_index()];
    bool hart_keeps_it = hart->free_count < cache->most_kept;
    if (likely(hart_keeps_it)) {
        hart->free_count++;
        set_next(slot, hart->free);
        hart->free = slot;
    }
    intr_restore(interrupts);
    if (!hart_keeps_it)
        return_to_slab(slot);
}

/* ---- Freeing ---- */

/* The list may be another hart's, which is changing it. So no link is followed unchecked. */
static bool list_has(const struct kmem_cache *cache, const struct free_slot *at,
                     const struct free_slot *wanted) {
    for (size_t left = cache->slots_per_slab + cache->most_kept; left > 0; left--) {
        if (!at || at == wanted || !is_in_the_arena(at))
            break;
        struct free_slot copy = {load_shared(at->link)};
        at = looks_free(&copy) ? next_of(&copy) : NULL;
    }
    return at == wanted;
}

static bool is_on_a_free_list(struct slab_place place, const struct free_slot *slot) {
    struct kmem_cache *cache = place.cache;
    intr_state_t interrupts = spin_lock_intr_save(&cache->lock);
    size_t first_free = place.slab->slab.first_free;
    bool is_found = first_free && list_has(cache, slot_at(page2kva(place.slab), first_free), slot);
    for (size_t hart = 0; hart < MAX_HARTS && !is_found; hart++)
        is_found = list_has(cache, load_shared(cache->harts[hart].free), slot);
    spin_unlock_intr_restore(&cache->lock, interrupts);
    return is_found;
}

static bool starts_a_used_slot(struct slab_place place) {
    return place.offset < load_shared(place.slab->slab.handed_out) &&
           place.offset % place.cache->slot_size == 0;
}

static bool is_large(const void *object) {
    return slab_place_of(object).cache == &kmem_caches[LARGE_OBJECT] &&
           (uintptr_t)object % PGSIZE == 0;
}

static size_t size_of_small_object(void *object) {
    struct slab_place place = slab_place_of(object);
    place.offset -= place.cache->object_offset;
    if (!starts_a_used_slot(place))
        refuse_pointer("kfree", object, FOREIGN_POINTER);
    if (place.cache->object_offset)
        return slab_debug_size(place.cache, object);
    if (looks_free(object) && is_on_a_free_list(place, object))
        refuse_pointer("kfree", object, DOUBLE_FREE);
    return place.cache->object_size;
}

size_t slab_object_size(void *object) {
    if (!is_in_the_arena(object))
        refuse_pointer("kfree", object, FOREIGN_POINTER);
    size_t size =
        is_large(object) ? slab_place_of(object).slab->key * PGSIZE : size_of_small_object(object);
    if (covers_a_mapped_frame(object, size))
        refuse_pointer("kfree", object, STILL_MAPPED);
    return size;
}

static NOINLINE void free_unusual(void *object) {
    if (!object)
        return;
    slab_object_size(object);
    struct slab_place place = slab_place_of(object);
    if (is_large(object)) {
        place.slab->slab.cache_id = NOT_A_SLAB;
        free_pages_of(OWNER_KMALLOC, place.slab, place.slab->key);
        return;
    }
    if (place.cache->object_offset)
        slab_debug_free(place.cache, object);
    put(place.cache, (struct free_slot *)((char *)object - place.cache->object_offset));
}

/* Only an object of a page or more can cover a frame, so only then is the ledger asked. */
static bool may_be_mapped(const struct kmem_cache *cache, const void *object) {
    return unlikely(cache->slot_size >= PGSIZE) && ledger_is_detailed(slab_index_of(object));
}

void kfree(void *object) {
    if (likely(is_in_the_arena(object))) { /* NULL is not */
        struct slab_place place = slab_place_of(object);
        if (likely(starts_a_used_slot(place) && !may_be_mapped(place.cache, object) &&
                   !looks_free(object))) {
            put(place.cache, object);
            return;
        }
    }
    free_unusual(object);
}

/* ---- Shrinking ---- */

/* Ends the loan, and frees the slots that the hart held as any other hart would. */
static void deactivate(struct kmem_cache *cache, struct hart_slab *hart) {
    for (void *slot; (slot = take_from_hart(cache, hart));)
        return_to_slab(slot);
    spin_lock(&cache->lock);
    if (hart->slab)
        hart->slab->slab.in_use -= LENT;
    if (hart->slab && hart->slab->slab.first_free)
        list_add(&cache->partial, &hart->slab->page_link);
    hart->slab = NULL;
    spin_unlock(&cache->lock);
}

static struct Page *take_unwanted_slab(struct kmem_cache *cache) {
    struct Page *found = NULL;
    spin_lock(&cache->lock);
    list_for_each (entry, &cache->partial) {
        if (is_unwanted(cache, le2page(entry, page_link))) {
            found = le2page(entry, page_link);
            list_del(entry);
            break;
        }
    }
    spin_unlock(&cache->lock);
    return found;
}

void slab_shrink(struct kmem_cache *cache, bool on_every_hart) {
    intr_state_t interrupts = intr_save(); /* a handler may use this cache */
    for (size_t hart = 0; hart < MAX_HARTS; hart++)
        if (on_every_hart || hart == hart_index())
            deactivate(cache, &cache->harts[hart]);
    for (struct Page *slab; (slab = take_unwanted_slab(cache));)
        release_slab(cache, slab);
    intr_restore(interrupts);
}
