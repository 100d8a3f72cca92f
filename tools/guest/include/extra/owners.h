/*
 * For a heap that began as one of ours. A submission is the only owner of frames, so this is far
 * simpler than the kernel's: each page's `property` says how far into its block it lies.
 */
#pragma once

#include <pmm.h>
#include <sync.h>

enum frame_owner { OWNER_CALLER, OWNER_KMALLOC, OWNER_LIST_HEAP, OWNER_PLAIN_SLUB };

#define FOREIGN_POINTER "is a foreign pointer"
#define DOUBLE_FREE "is already free (double free)"
#define STILL_MAPPED "is mapped"

bool arena_is_new(size_t *last_seen);

static inline size_t pmm_block_size(size_t n) {
    return pmm_manager->block_size ? pmm_manager->block_size(n) : n;
}

static inline struct Page *alloc_pages_for(enum frame_owner owner, size_t n) {
    struct Page *base = alloc_pages(n);
    for (size_t i = 0; base && i < n; i++)
        base[i].property = (unsigned)i;
    return (void)owner, base;
}

static inline void *block_of(enum frame_owner owner, const void *pointer) {
    struct Page *page = pa2page(PADDR(pointer));
    return (void)owner, page2kva(page - page->property);
}

#define free_pages_of(owner, base, n) free_pages(base, n)
#define covers_a_mapped_frame(start, size) false
#define refuse_pointer(function, pointer, objection)                                               \
    panic("%s: %p %s", function, pointer, objection)
