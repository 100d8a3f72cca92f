/*
 * The inside of kmalloc. Read slub_plain.c first: this is the same idea, tuned so that a usual call
 * takes no lock and about 40 instructions. Each difference has one reason.
 *
 * No lock. A cache lends each hart one slab, its active slab, and the hart takes over that slab's
 * free slots. Only an interrupt could disturb it there, so it masks interrupts and nothing more.
 *
 *     active   lent to one hart
 *     partial  on its cache's list, with some slots free
 *     full     on no list: the next free finds it through the object's address
 *
 * Most frees fall outside the active slab, and each would need the lock. So a hart also keeps the
 * last few slots that it freed, whatever their slab. For their slabs those still count as in use.
 *
 * No loop. A new slab's slots are not linked into a list. The hart hands them out one after
 * another, from `fresh` to `fresh_end`. The slab's `handed_out` counts those bytes, so kfree() can
 * refuse a slot that nobody has had yet.
 *
 * No search. A free slot's link has a mark in it, which goes when the slot is handed out. So
 * kfree() searches the lists for a second free only if it meets that mark. A user's data may look
 * like the mark, and then the search clears it of suspicion.
 *
 * No header. A slab's state is in its first page's descriptor, so 4,096 bytes hold two objects of
 * 2,048. A slab may have several pages, and each descriptor says how far it is from the first. To
 * fit there, a slab's list starts at `first_free`: an offset in words, plus one, so that 0 is none.
 *
 * Locks. A cache's lock guards its partial list and the state of its slabs. It is never held while
 * the page manager is called. Whoever masks interrupts or takes a lock undoes that itself.
 *
 * Where to read on:
 *
 *     kmalloc()   kmalloc.c finds the cache, and slab_take() below takes a slot from the hart.
 *                 If it has none, slab_refill_and_take() gets it a partial slab or a new one.
 *     kfree()     slab.c finds the cache, and put() leaves the slot with the hart.
 *                 If it has enough, return_to_slab() does the work of slub_plain.c's return_slot().
 */
#pragma once

#include "kmalloc.h"
#include "owners.h"
#include "util.h"

enum { NOT_A_SLAB, LARGE_OBJECT, FIRST_CACHE, MAX_CACHES = 64 }; /* values of cache_id */

/* It is added to a slab's `in_use` while the slab is lent to a hart, which so keeps it alive. */
enum { LENT = 0x8000 };

static inline bool is_active(const struct Page *slab) {
    return slab->slab.in_use >= LENT;
}

/* The next slot's address, shifted up. That is a multiple of 8, so 16 bits are left for the mark.
 */
struct free_slot {
    uint64_t link;
};

enum { LINK_SHIFT = 13, FREE_MARK = 0x5a7 };

static inline void set_next(struct free_slot *slot, const struct free_slot *next) {
    store_shared(slot->link, (uint64_t)(intptr_t)next << LINK_SHIFT | FREE_MARK);
}

static inline struct free_slot *next_of(const struct free_slot *slot) {
    return (struct free_slot *)(intptr_t)((int64_t)slot->link >> LINK_SHIFT);
}

static inline bool looks_free(const struct free_slot *slot) {
    return (uint16_t)slot->link == FREE_MARK;
}

struct hart_slab {
    struct free_slot *free;
    size_t free_count;
    struct Page *slab;
    char *fresh, *fresh_end; /* slots never used: threading them all at once would be slow */
} __attribute__((aligned(CACHE_LINE))); /* a cache line each */

struct kmem_cache {
    struct hart_slab harts[MAX_HARTS];
    size_t slot_size;
    size_t most_kept; /* a hart with this many free slots gives further ones back to their slabs */
    size_t object_size, object_offset; /* the offset is 0 except in a debug cache */
    size_t slots_per_slab, pages_per_slab;

    /* What changes has a cache line of its own. The lock guards it, and the state of every slab. */
    struct spinlock lock __attribute__((aligned(CACHE_LINE)));
    list_entry_t partial;
    size_t slab_count;
    char name[32];
} __attribute__((aligned(1024))); /* a power of two makes indexing a shift */

extern struct kmem_cache kmem_caches[MAX_CACHES];

/* Where a pointer lies. */
struct slab_place {
    struct kmem_cache *cache;
    struct Page *slab;
    size_t offset;
};

extern uintptr_t slab_first_byte; /* the address of the page that pages[0] describes */

/* It is enormous for a pointer below the arena. */
static inline size_t slab_index_of(const void *pointer) {
    return PPN((uintptr_t)pointer - slab_first_byte);
}

static inline bool is_in_the_arena(const void *pointer) {
    return ledger_covers(slab_index_of(pointer));
}

/* The pointer must be in the arena. */
static inline struct slab_place slab_place_of(const void *pointer) {
    const struct page_slab_state *state = &pages[slab_index_of(pointer)].slab;
    size_t first = slab_index_of(pointer) - state->pages_from_head;
    struct kmem_cache *cache = &kmem_caches[state->cache_id];
    __asm__("" : "+r"(cache)); /* or GCC works this address out anew for each member */
    return (struct slab_place){cache, &pages[first],
                               (uintptr_t)pointer - slab_first_byte - first * PGSIZE};
}

/* NULL if the hart has no slot at hand. Interrupts must be masked. */
static inline void *take_from_hart(const struct kmem_cache *cache, struct hart_slab *hart) {
    struct free_slot *slot = hart->free;
    if (slot) {
        hart->free = next_of(slot);
        hart->free_count--;
    } else if (hart->fresh != hart->fresh_end) {
        slot = (struct free_slot *)hart->fresh;
        hart->fresh += cache->slot_size;
        struct page_slab_state *state = &hart->slab->slab;
        store_shared(state->handed_out, (uint16_t)(state->handed_out + cache->slot_size));
    } else {
        return NULL;
    }
    slot->link = 0;
    return slot;
}

void *slab_refill_and_take(struct kmem_cache *cache);

static inline void *slab_take(struct kmem_cache *cache) {
    intr_state_t interrupts = intr_save();
    void *slot = take_from_hart(cache, &cache->harts[hart_index()]);
    intr_restore(interrupts);
    return slot ? slot : slab_refill_and_take(cache);
}

/* Gives back the slots that this hart or every hart holds ready, and then the empty slabs. */
void slab_shrink(struct kmem_cache *cache, bool on_every_hart);

/* slab_debug.c */
size_t slab_debug_slot_size(size_t object_offset, size_t object_size);
void slab_debug_prepare(const struct kmem_cache *cache, char *slab_start);
void slab_debug_verify_empty(const struct kmem_cache *cache, char *slab_start);
void *slab_debug_alloc(struct kmem_cache *cache, size_t size);
size_t slab_debug_size(const struct kmem_cache *cache, void *object);
void slab_debug_free(const struct kmem_cache *cache, void *object);

/* Panics if the pointer is not an object that may be freed. */
size_t slab_object_size(void *object);
