/*
 * A cache of single pages for each hart, in front of the manager. Most requests are for one page,
 * and a hart that serves them from its own cache never meets another at `pmm_lock`.
 *
 * An empty cache takes a batch of pages from the manager, and a full one gives a batch back. To the
 * manager, a cached page is allocated. To the guards it is free: its entry in the ledger is CACHED.
 *
 * Each cache has a lock, which normally only its own hart takes. Counting and draining take them
 * all. To avoid deadlock, caches are locked in order, and before `pmm_lock`.
 */
#pragma once

#include "guards.h"

/* They last until they are stopped, or until the next arena_start(). */
void page_caches_start(void);
void page_caches_stop(void);

static inline bool has_page_caches(void) {
    return unlikely(arena_has_caches);
}

/* Gives all their pages back to the manager. */
void page_caches_drain(void);

/* pmm.c calls the rest while there are caches. */
struct Page *page_cache_alloc(size_t n);
size_t page_cache_nr_free_pages(void);

/* The caches may hold just the pages that are missing, so this is tried before a request fails. */
struct Page *page_caches_drain_for(struct Page *(*allocate)(size_t n), size_t n);

/* If true, the page is now the caller's to put. A page that has a reference goes past the caches,
 * to where that is cleared, and so does a wrong free. */
static inline bool page_cache_claims(const struct Page *base, size_t n) {
    if (n != 1)
        return false;
    size_t index = index_of_page(base);
    return ledger_covers(index) && page_ref(base) == 0 && ledger_try_to_cache(index);
}

void page_cache_put(struct Page *page);
