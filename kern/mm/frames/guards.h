/*
 * The guards keep the ledger (arena.h) and hold every call to it. They catch a manager that hands
 * out a page which is not free, and a caller that frees a page which is not allocated. pmm.c calls
 * them with its lock held. Most blocks are one page, so that case is here, inline.
 */
#pragma once

#include "arena.h"

void guard_any_allocation(const struct Page *base, size_t n);
const char *guard_any_free(struct Page *base, size_t n);

/* Enormous for a pointer below the arena. */
static inline size_t index_in_arena(const struct Page *page) {
    return ((uintptr_t)page - (uintptr_t)pages) / sizeof(struct Page);
}

static inline bool is_in_arena(size_t index) {
    return index < npage - nbase;
}

/* Records a block that the manager has returned. Panics if any of it was not free. */
static inline void guard_allocation(const struct Page *base, size_t n) {
    size_t index = index_in_arena(base);
    if (n == 1 && is_in_arena(index) && frame_ledger[index] == FRAME_FREE)
        frame_ledger[index] = FRAME_HEAD;
    else
        guard_any_allocation(base, n);
}

/* Records a free and returns NULL. If it is a misuse, it changes nothing and says what is wrong. */
static inline const char *guard_free(struct Page *base, size_t n) {
    size_t index = index_in_arena(base);
    bool is_whole_single_page = n == 1 && is_in_arena(index) && frame_ledger[index] == FRAME_HEAD &&
                                frame_ledger[index + 1] != FRAME_BODY;
    if (!is_whole_single_page || page_ref(base) != 0)
        return guard_any_free(base, n);
    frame_ledger[index] = FRAME_FREE;
    return NULL;
}
