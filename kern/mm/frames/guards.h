/*
 * The guards stand on either side of a manager, and keep the ledger (ledger.h). They catch a caller
 * that frees a page which is not allocated, and an audited manager that hands out one which is not
 * free. The usual case is here, and guards.c has the others. All need `pmm_lock`.
 */
#pragma once

#include "arena.h"
#include "referenced.h"
#include "sync.h"

extern struct spinlock pmm_lock;

/* Why free_pages(base, n) would panic, such as "is reserved", and the frame that this is said of;
 * NULL if it would not. */
const char *pmm_free_objection(const struct Page *base, size_t n, size_t *frame);

/* Calls the reclaimer, if there is one and this hart may. True if the request is worth another try.
 */
bool pmm_reclaim(size_t n);

/* For a caller that holds a lock: it never calls the reclaimer. If it fails, unlock, and then try
 * again for as long as pmm_reclaim() is true. */
typedef struct Page *page_allocator(size_t n);
struct Page *alloc_under_lock(page_allocator *allocate, size_t n);

/* Call it before the manager's init_memmap(). */
static inline void guard_new_range(struct frame_range range) {
    ledger_set_free((struct frame_range){range.first - nbase, range.count});
}

void audit_block(const struct Page *base, size_t n);
const char *guard_freeing_any_run(struct Page *base, size_t n, size_t *frame);

/* Call it with what the manager has returned. */
static inline void guard_allocated(const struct Page *base, size_t n) {
    if (!base)
        return;
    if (unlikely(ledger_is_audited()))
        audit_block(base, n);
    else
        ledger_set_length(index_of_page(base), n);
}

/* Call it before the manager. It returns the objection, if there is one, and has then changed
 * nothing. Usually a whole block comes back, with no reference left in it. */
static inline const char *guard_freeing(struct Page *base, size_t n, size_t *frame) {
    size_t index = index_of_page(base);
    if (unlikely(!ledger_has_block(index, n) || page_ref(base)))
        return guard_freeing_any_run(base, n, frame);
    if (n > 1 && unlikely(may_have_references(index, n)))
        return guard_freeing_any_run(base, n, frame);
    ledger_clear_length(index);
    if (n > 1 && unlikely(ledger_is_audited()))
        ledger_clear_inside(index);
    return NULL;
}
