/* How a part of the kernel, such as a heap, takes frames of its own and gives them back. */
#pragma once

#include "guards.h"

/* Makes a block that was just allocated the owner's, so that free_pages() refuses it. It returns
 * `base`, which may be NULL. */
static inline struct Page *claim_for(enum frame_owner owner, struct Page *base) {
    if (base)
        ledger_set_entry(index_of_page(base), ledger_entry(index_of_page(base)) | OWNED_BY(owner));
    return base;
}

/* For a caller that holds a lock: it never calls the reclaimer. If it fails, unlock, and then try
 * again for as long as pmm_reclaim() is true. */
typedef struct Page *page_allocator(size_t n);
struct Page *alloc_under_lock(page_allocator *allocate, size_t n);

static inline struct Page *alloc_pages_for(enum frame_owner owner, size_t n) {
    return claim_for(owner, alloc_under_lock(alloc_pages, n));
}

/* The whole block, of which no frame may be mapped. */
void free_pages_of(enum frame_owner owner, struct Page *base, size_t n);

/* ---- For heaps ---- */

/* The address of the owner's block that `pointer` lies in; NULL if the frame is not the owner's. */
void *block_of(enum frame_owner owner, const void *pointer);

/* Whether a frame that lies wholly within these bytes is mapped. They may then not be freed. */
bool covers_a_mapped_frame(const void *start, size_t size);

#define FOREIGN_POINTER "is a foreign pointer"
#define DOUBLE_FREE "is already free (double free)"
#define STILL_MAPPED "is mapped"

/* Panics with the pointer, one of those objections, and whose frame it is. */
__attribute__((noreturn, cold)) void refuse_pointer(const char *function, const void *pointer,
                                                    const char *objection);
