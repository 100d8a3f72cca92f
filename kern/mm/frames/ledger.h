/*
 * The ledger: the one record of which frames are handed out. The guards trust it alone, and never a
 * manager's flags. It has an entry for each frame, and is indexed like `pages`.
 *
 *     frame    0   1   2   3   4   5   6
 *     state    A   A   A   .   B   .   #        . free   A, B allocated   # reserved
 *     entry    3   0   0   0   1   0   RESERVED
 *
 * A block is its length, stored at its first frame. That is one store, whatever its size.
 *
 * To audit a manager we must know at once whether any frame is free. So an audited ledger also
 * marks the rest of each block: the entries of frames 1 and 2 are then INSIDE. Every function here
 * gives the same answer either way.
 */
#pragma once

#include "pmm.h"
#include "util.h"

struct frame_range {
    size_t first, count;
};

enum frame_state {
    FRAME_RESERVED,
    FRAME_FREE,
    FRAME_HEAD, /* the first frame of an allocated block */
    FRAME_BODY, /* any other frame of it */
};

/* An entry above 0 is a length, as it was asked for before any rounding. CACHED is a single page
 * that waits in a hart's cache. */
enum { ENTRY_EMPTY = 0, ENTRY_INSIDE = -1, ENTRY_CACHED = -2, ENTRY_RESERVED = -3 };

/* Only this header and ledger.c touch these. */
extern int32_t *ledger_entries; /* with a reserved one before the first and after the last */
extern size_t ledger_frames;
extern bool ledger_audits;

/* Starts with every frame reserved, and audited. */
void ledger_start(int32_t *entries, size_t frames);

/* Ends the audit. It is for a manager of ours that has passed its checks. */
void ledger_trust_the_manager(void);

static inline bool ledger_is_audited(void) {
    return ledger_audits;
}

static inline size_t pmm_block_size(size_t n) {
    return n > 1 && pmm_manager->block_size ? pmm_manager->block_size(n) : n;
}

/* ---- Questions ---- */

/* It is enormous for a pointer below the arena. */
static inline size_t index_of_page(const struct Page *page) {
    return ((uintptr_t)page - (uintptr_t)pages) / sizeof(struct Page);
}

static inline bool ledger_covers(size_t index) {
    return index < ledger_frames;
}

/* The n of the alloc_pages(n) that returned this frame; 0 if no block starts here. */
static inline size_t ledger_length(size_t index) {
    return (size_t)MAX(ledger_entries[index], 0);
}

/* Whether alloc_pages(n) returned this frame, and none of that block has been freed since. */
static inline bool ledger_has_block(size_t index, size_t n) {
    return ledger_covers(index) && ledger_entries[index] > 0 && (size_t)ledger_entries[index] == n;
}

static inline bool ledger_is_cached(size_t index) {
    return ledger_entries[index] == ENTRY_CACHED;
}

/* Of the block that starts here, with any rounding; 0 if none does. */
static inline size_t frames_of_block(size_t index) {
    return ledger_is_cached(index) ? 1 : pmm_block_size(ledger_length(index));
}

/* The frames of the block that this one lies in; a count of 0 if it is in none. */
struct frame_range block_around(size_t index);

/* The index may be one below the first frame, or one above the last. */
enum frame_state frame_state(size_t index);

static inline bool frame_is_free(size_t index) {
    return frame_state(index) == FRAME_FREE;
}

static inline bool frame_is_allocated(size_t index) {
    return frame_state(index) >= FRAME_HEAD;
}

/* The first run of free frames at or after this one; its count is 0 if there is none. */
struct frame_range ledger_next_hole(size_t index);

/* Writes an enum frame_state for each frame of the run, as a picture to keep. */
void ledger_copy_states(uint8_t *states, struct frame_range run);

/* ---- Changes. A block of n pages takes `size` frames. ---- */

/* These two are all that a ledger needs unless it is audited. */
static inline void ledger_set_length(size_t index, size_t n) {
    ledger_entries[index] = (int32_t)n;
}

static inline void ledger_clear_length(size_t index) {
    ledger_entries[index] = ENTRY_EMPTY;
}

void ledger_add_block(size_t index, size_t n, size_t size);

/* Makes the run free, whatever it was. No block may reach across its ends. */
void ledger_set_free(struct frame_range run);

/* Of the block that starts here, in an audited ledger. */
static inline void ledger_clear_inside(size_t index) {
    for (int32_t *at = &ledger_entries[index + 1]; *at == ENTRY_INSIDE; at++)
        *at = ENTRY_EMPTY;
}

/* For an audited ledger. False, with nothing changed, if a frame is not free. The reserved entry
 * after the last stops a block that would reach past the arena. */
static inline bool ledger_add_if_free(size_t index, size_t n, size_t size) {
    int32_t *first = &ledger_entries[index], *at = first, *end = first + size;
    do {
        if (unlikely(*at != ENTRY_EMPTY)) {
            ledger_set_free((struct frame_range){index, (size_t)(at - first)});
            return false;
        }
        *at = ENTRY_INSIDE;
    } while (++at != end);
    *first = (int32_t)n;
    return true;
}

/* For an audited ledger: the first frame of the run that is not free, or else the run's end. */
size_t ledger_end_of_free(struct frame_range run);

/* Makes the run free. What is left of a block on either side becomes a block of its own. */
void ledger_cut_out(struct frame_range run);

/* Makes each frame of the run a block of its own. */
void ledger_set_allocated(struct frame_range run);

/* Of two harts that free one page at once, only one succeeds here. It needs no lock. */
static inline bool ledger_try_to_cache(size_t index) {
    return __sync_bool_compare_and_swap(&ledger_entries[index], 1, ENTRY_CACHED);
}

static inline void ledger_set_cached(size_t index) {
    ledger_entries[index] = ENTRY_CACHED;
}
