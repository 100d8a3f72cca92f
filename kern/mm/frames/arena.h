/*
 * The arena: the frames that the running manager may know about. It is all of RAM after boot, and
 * a small window during a check or a replay, so that their cost does not grow with the machine.
 * It has a descriptor for each frame, and beside them the ledger (ledger.h).
 */
#pragma once

#include "ledger.h"

/* Whether page caches (page_cache.h) stand before the manager. A new arena has none. */
extern bool arena_has_caches;

/* Real, unused memory on which checks may run. It starts at a multiple of CHECK_ALIGNMENT. */
extern struct frame_range check_area;
enum { CHECK_ALIGNMENT = 64, CHECK_FRAMES = 256 };

/* The bytes that descriptors and ledger take, and where they and a manager's index lie. */
size_t arena_storage_size(size_t frames);
void arena_use_storage(struct frame_range ram, void *storage, void *index);

struct arena_storage {
    struct frame_range ram;
    void *storage, *index;
};

struct arena_storage arena_storage_in_use(void);
struct frame_range arena_all_ram(void);

/* Forgets every allocation. The arena is then this window of frames, and all are reserved. */
void arena_reset(struct frame_range window);

/* Whether there has been a reset since the last call with this variable. A part of the kernel then
 * forgets what it had, so nothing that a check has left behind reaches your code. */
bool arena_is_new(size_t *last_seen);

/* The first does that and starts `manager` with no memory. The second gives it a range. */
void arena_start(const struct pmm_manager *manager, struct frame_range window);
void arena_add(struct frame_range range);

/* Whoever has finished a call of the manager adds 1. A watchdog can then tell slow from stuck. */
extern volatile uint64_t calls_finished;

/* Makes these frames one allocated block without asking the manager, which must be restartable. */
void arena_mark_allocated(struct frame_range block);

/* Starts the manager again, with the frames that the ledger calls free. */
void arena_restart(void);

/* The first run of free frames at or after frame `from`; its count is 0 if there is none. */
struct frame_range arena_next_hole(size_t from);

/* The same as ppn2page(), but right for a student's struct Page too. */
struct Page *arena_descriptor(size_t frame);

static inline struct Page *ppn2page(size_t frame) {
    return &pages[frame - nbase];
}

size_t descriptor_size(void);
struct Page *descriptors_in(void *storage);            /* as the manager addresses them */
void descriptors_reserve(struct Page *base, size_t n); /* clears them, and marks them reserved */

/* Like `page - pages`. It is enormous for a pointer below the array. */
static inline size_t descriptor_index(const struct Page *page) {
    return ((uintptr_t)page - (uintptr_t)pages) / descriptor_size();
}

/* Like `base + n`. */
static inline struct Page *descriptor_after(const struct Page *base, ptrdiff_t n) {
    return (struct Page *)((uintptr_t)base + (size_t)n * descriptor_size());
}

/* A copy of the manager with a buddy's block_size. It lasts until the next call. */
const struct pmm_manager *with_block_size(const struct pmm_manager *manager);

/* A buddy in ucore's style has no block_size. So this starts the manager on `scratch`, and returns
 * such a copy if it charges a whole power of two. Otherwise it returns the manager. */
const struct pmm_manager *with_its_rounding(const struct pmm_manager *manager,
                                            struct frame_range scratch);
