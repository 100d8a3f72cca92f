/* A manager's free blocks, in its own view. Frames count from the arena's frame 0. */
#pragma once

#include "core/outcome.h"

struct free_blocks {
    struct frame_range *all; /* by address, unless sort_as_listed() has been at them */
    size_t count;
    bool is_known; /* false if the manager failed while it was asked, or has too many */
};

/* Empties the manager that is running in this program. */
struct free_blocks free_blocks_by_draining(void);

/* From a job of LAB_DRAIN. */
struct free_blocks free_blocks_of_outcome(const struct outcome *outcome);

/* What a sound manager has when frames are in these states, or as the ledger is now: its holes, or
 * a buddy's aligned blocks. */
struct free_blocks free_blocks_of_states(const uint8_t *states, size_t span, bool aligned);
struct free_blocks free_blocks_of_arena(bool aligned);

/* What a manager that holds `held` should hold instead. Not known if nothing is wrong with them.
 * With no `states`, the ledger is asked. */
struct free_blocks free_blocks_expected(const struct free_blocks *held, const struct trace *trace,
                                        const uint8_t *states, bool is_buddy);

/* Puts the blocks of the manager that is running in this program into the order of its own lists.
 * False, with nothing changed, if it has told of no lists, or they hold other blocks. */
bool sort_as_listed(struct frame_range *blocks, size_t count);

size_t largest_free_block(const struct free_blocks *blocks);
void free_blocks_destroy(struct free_blocks *blocks);
