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

/* The free ones, in the order of the manager's own lists if that `is_own_order`, or else by
 * address. */
struct free_list {
    struct frame_range *all; /* NULL if memory ran out */
    size_t count;
    bool is_own_order;
};

struct free_list free_list_of(struct holdings holdings);

/* How much of the hole that a block was just cut from is still free, or unused in its partition. */
size_t frames_left_by(const struct lab *lab, const struct op *op);

/* Where the run of free frames from `frame` ends, or another free block starts; at most `end`. */
size_t end_of_free_block(size_t frame, size_t end, const bool *starts_free_block);
