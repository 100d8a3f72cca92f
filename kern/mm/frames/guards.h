/*
 * The guards stand on either side of a manager, and keep the ledger (ledger.h). They refuse the
 * free of a frame that is not the caller's, or that is mapped. They also catch an audited manager
 * that hands out a frame which is not free. The usual case is here, and guards.c has the others.
 * All need `pmm_lock`.
 */
#pragma once

#include "arena.h"
#include "sync.h"

extern struct spinlock pmm_lock;

/* Call it before the manager's init_memmap(). */
static inline void guard_new_range(struct frame_range range) {
    ledger_set_free((struct frame_range){range.first - nbase, range.count});
}

void audit_block(const struct Page *base, size_t n);

/* Call it with what the manager has returned. */
static inline void guard_allocated(const struct Page *base, size_t n) {
    if (!base)
        return;
    if (unlikely(ledger_is_audited()))
        audit_block(base, n);
    else
        ledger_set_entry(index_of_page(base), (uint32_t)n);
}

/* Why free_pages(base, n) would be refused, such as "is mapped"; NULL if it would not. It sets
 * `*frame` to the bad frame. */
const char *pmm_free_objection(const struct Page *base, size_t n, size_t *frame);

const char *guard_freeing_any_run(struct Page *base, size_t n, size_t *frame);

/* Call it before the manager. It returns the objection, if there is one, and has then changed
 * nothing. Usually a block comes back just as it was handed out. */
static inline const char *guard_freeing(struct Page *base, size_t n, size_t *frame) {
    size_t index = index_of_page(base);
    if (unlikely(!ledger_has_block(index, n) || page_ref(base)))
        return guard_freeing_any_run(base, n, frame);
    ledger_set_entry(index, ENTRY_EMPTY);
    if (n > 1 && unlikely(ledger_is_audited()))
        ledger_clear_inside(index);
    return NULL;
}

/* Who has this frame, as the end of a sentence such as "belongs to kmalloc". */
const char *whose_frame(size_t index);

/* Like pmm_free_objection(), but it asks only whether a frame of the run is mapped. */
const char *objection_to_mappings(struct frame_range run, size_t *frame);

/* Adds `change`, which may be negative, to the mappings of a detailed frame. */
void count_mappings(size_t index, int change);

/* Searches the page tables for a frame of the run. It is in vm/references.c. */
bool tables_map_any(struct frame_range run, size_t *frame);
