/* The frames' side of compaction: which block goes where. movable.h moves the contents. */
#pragma once

#include "owners.h"

struct relocation {
    list_entry_t link;
    struct Page *from, *to;
    size_t count; /* as it was passed to alloc_pages() */
};

/* The member of the vtable that serves a block which may move. */
static inline page_allocator *allocator_of_movable_blocks(void) {
    return pmm_manager->alloc_movable_pages ? pmm_manager->alloc_movable_pages
                                            : pmm_manager->alloc_pages;
}

/*
 * Gives each block in the list a new place, `to`, and restarts the manager with the memory that is
 * then free. Allocated blocks that are not listed stay where they are. Returns how many frames must
 * move. The manager must be restartable, and no other hart may be using it. The harts' caches are
 * drained. A caller that moves contents masks interrupts until it has, as movable.c does.
 */
size_t compact_frames(list_entry_t *blocks);
