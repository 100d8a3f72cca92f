/* Prints SLUB's caches as Linux does, and describes one slab. */
#include "slab.h"

#include "heap_view.h"
#include "stdio.h"

static size_t free_slots_in(const struct kmem_cache *cache, const struct Page *slab) {
    return cache->slots_per_slab - slab->slab.in_use % LENT;
}

static size_t free_slots(const struct kmem_cache *cache) {
    size_t count = 0;
    list_for_each (entry, &cache->partial)
        count += free_slots_in(cache, le2page(entry, page_link));
    for (const struct hart_slab *hart = cache->harts; hart < cache->harts + MAX_HARTS; hart++) {
        count += hart->free_count;
        if (!hart->slab)
            continue;
        count += free_slots_in(cache, hart->slab);
        count += (size_t)(hart->fresh_end - hart->fresh) / cache->slot_size;
    }
    return count;
}

void slabinfo(void) {
    cprintf("slabinfo - version: 2.1\n"
            "# name            <active_objs> <num_objs> <objsize> <objperslab> <pagesperslab>"
            " : tunables <limit> <batchcount> <sharedfactor>"
            " : slabdata <active_slabs> <num_slabs> <sharedavail>\n");
    for (const struct kmem_cache *cache = kmem_caches; cache < kmem_caches + MAX_CACHES; cache++) {
        if (!cache->slot_size)
            continue;
        size_t slots = cache->slab_count * cache->slots_per_slab;
        cprintf("%-17s %6zu %6zu %6zu %4zu %4zu : tunables %4d %4d %4d : slabdata %6zu %6zu %6d\n",
                cache->name, slots - free_slots(cache), slots, cache->slot_size,
                cache->slots_per_slab, cache->pages_per_slab, 0, 0, 0, cache->slab_count,
                cache->slab_count, 0);
    }
}

void slab_describe(void *start, struct heap_view *view) {
    struct slab_place place = slab_place_of(start);
    const struct page_slab_state *state = &place.slab->slab;
    if (state->cache_id < FIRST_CACHE) /* a large object has whole pages */
        return;
    view->list = is_active(place.slab) ? "active" : state->first_free ? "partial" : "full";
    view->slot_size = place.cache->slot_size;
    view->slot_count = place.cache->slots_per_slab;
}
