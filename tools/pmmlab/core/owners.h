/* Who holds each frame: a block's number, or one of these. */
#pragma once

#include "lab.h"

enum owner { OWNER_FREE = -1, OWNER_RESERVED = -2, OWNER_HEAP = -3, OWNER_ROUNDING = -4 };

struct holding {
    struct frame_range frames;
    int32_t owner;
};

/* All of memory, by address. */
struct holdings {
    struct holding *all; /* NULL if memory ran out */
    size_t count;
};

/*
 * For a lab that is running in this program. `starts_free_block` has an entry for each frame, and
 * cuts free memory into the manager's own blocks. If it is NULL, each run of free frames is one.
 */
struct holdings holdings_of(const struct lab *lab, const bool *starts_free_block);

/* Where the run of free frames from `frame` ends, or another free block starts; at most `end`. */
size_t end_of_free_block(size_t frame, size_t end, const bool *starts_free_block);
