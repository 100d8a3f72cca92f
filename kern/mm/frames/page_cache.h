/*
 * A cache of single pages for each hart, in front of pmm.c. Most requests are for one page, and a
 * hart that serves them from its own cache never meets another at `pmm_lock`.
 *
 * Only a kernel that is built with CACHE=1 has them. There, page_cache.c defines alloc_pages() and
 * its kin, and the Makefile renames those of pmm.c to uncached_alloc_pages() and so on.
 *
 * An empty cache takes a batch of pages from the manager, and a full one gives a batch back. To the
 * manager, a cached page is allocated. To the guards it is free: its entry in the ledger is CACHED.
 *
 * Each cache has a lock, which normally only its own hart takes. Counting and draining take them
 * all. To avoid deadlock, caches are locked in order, and before `pmm_lock`.
 */
#pragma once

#include "owners.h"

/* They last until the arena is next reset. False if this kernel has none. */
bool page_caches_start(void);

/* Gives all their pages back to the manager. */
void page_caches_drain(void);

static inline bool has_page_caches(void) {
    return arena_has_caches;
}
