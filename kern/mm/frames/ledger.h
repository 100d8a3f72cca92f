/*
 * The ledger: the one record of who has each frame. The guards trust it alone, and never a
 * manager's flags. It has an entry for each frame, and is indexed like `pages`.
 *
 *     frame    0          1   2   3      4            5
 *     holds    A          A   A   free   a slab       reserved
 *     entry    3, caller  0   0   0      1, kmalloc   0, kernel
 *
 * A block is its length and its owner, stored at its first frame. That is one store, whatever its
 * size, and it is enough for a block that comes back whole and was never mapped.
 *
 * Any other block is first made *detailed*. Then each of its frames has an entry of its own, with
 * the owner and a count of that frame's mappings.
 *
 * A manager is *audited* until it has passed its checks, and for ever if it is yours or you have
 * edited it: each frame that it hands out is checked to be free. For that, the entries of frames 1
 * and 2 say INSIDE.
 */
#pragma once

#include "machine.h"
#include "pmm.h"
#include "util.h"

struct frame_range {
    size_t first, count;
};

/* Only its owner may give a frame back. */
enum frame_owner {
    OWNER_CALLER, /* whoever called alloc_pages() */
    OWNER_KMALLOC,
    OWNER_LIST_HEAP,
    OWNER_PLAIN_SLUB,
    OWNER_PAGE_TABLE,
    OWNER_MOVABLE,
    OWNER_CACHE,  /* it waits in a hart's cache, so to everyone else it is free */
    OWNER_KERNEL, /* it is reserved */
};

#define OWNED_BY(owner) ((uint32_t)(owner) << 27)
#define ENTRY_OWNER OWNED_BY(7)
#define ENTRY_LENGTH (OWNED_BY(1) - 1) /* as it was asked for, before any rounding */
#define ENTRY_INSIDE (1U << 30)
#define ENTRY_DETAILED (1U << 31)
#define ENTRY_EMPTY 0U
#define ENTRY_CACHED (OWNED_BY(OWNER_CACHE) | 1)
#define ENTRY_RESERVED OWNED_BY(OWNER_KERNEL)

/* A detailed entry has these in place of a length. */
#define ENTRY_MAPPINGS 0x3fffU /* how many it may have; one can be cleared by hand, unseen */
#define ENTRY_ONE_TABLE (1U << 14)
#define ENTRY_TABLES (0x3ff * ENTRY_ONE_TABLE) /* in the root of a page table: those below it */
#define ENTRY_STARTS_BLOCK (1U << 24)
#define ENTRY_GIVEN_UP (1U << 25)     /* it has lost its last reference, or was never asked for */
#define ENTRY_UNSEARCHABLE (1U << 26) /* it is mapped in a table that is not one of ours */

extern uint32_t *ledger_entries; /* with a reserved one before the first and after the last */
extern size_t ledger_frames;
extern bool ledger_audits;

/* Starts with every frame reserved, and audited. */
void ledger_start(uint32_t *entries, size_t frames);

/* Ends the audit. It is for an unedited manager of ours that has passed its checks. */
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

static inline uint32_t ledger_entry(size_t index) {
    return load_shared(ledger_entries[(ptrdiff_t)index]);
}

/* Whether a caller got this frame from alloc_pages(n), and the block is still as it was then. */
static inline bool ledger_has_block(size_t index, size_t n) {
    return ledger_covers(index) && n - 1 < ENTRY_LENGTH && ledger_entries[index] == n;
}

static inline bool ledger_is_cached(size_t index) {
    return ledger_entry(index) == ENTRY_CACHED;
}

static inline bool ledger_is_detailed(size_t index) {
    return ledger_entry(index) & ENTRY_DETAILED;
}

/* Of the block that starts here, with any rounding; 0 if none does. */
size_t frames_of_block(size_t index);

/* The frames of the block that this one lies in; a count of 0 if it is in none. */
struct frame_range block_around(size_t index);

/* The frame must not be free. */
enum frame_owner owner_of_frame(size_t index);

/* A HEAD is the first frame of an allocated block, and a BODY is any other frame of it. */
enum frame_state { FRAME_RESERVED, FRAME_FREE, FRAME_HEAD, FRAME_BODY };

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

/* For an audited ledger: the first frame of the run that is not free, or else the run's end. */
size_t ledger_end_of_free(struct frame_range run);

/* Writes an enum frame_state for each frame of the run, as a picture to keep. */
void ledger_copy_states(uint8_t *states, struct frame_range run);

/* ---- Changes. A block of n pages takes `size` frames. ---- */

static inline void ledger_set_entry(size_t index, uint32_t entry) {
    store_shared(ledger_entries[index], entry);
}

/* A caller's block. */
void ledger_add_block(size_t index, size_t n, size_t size);

/* Makes the block around this frame detailed. False if the frame is free, cached or reserved. */
bool ledger_detail(size_t index);

/* Makes the run free, whatever it was. No block may reach across its ends. */
void ledger_set_free(struct frame_range run);

/* Makes the run free. What is left of a block on either side becomes a block of its own. */
void ledger_cut_out(struct frame_range run);

/* Makes each frame of the run a caller's block. */
void ledger_set_allocated(struct frame_range run);

/* Of the block that starts here, in an audited ledger. */
static inline void ledger_clear_inside(size_t index) {
    for (uint32_t *at = &ledger_entries[index + 1]; load_shared(*at) == ENTRY_INSIDE; at++)
        *at = ENTRY_EMPTY;
}

/* Of two harts that free one page at once, only one succeeds here. It needs no lock. */
static inline bool ledger_try_to_cache(size_t index) {
    return __sync_bool_compare_and_swap(&ledger_entries[index], 1, ENTRY_CACHED);
}
