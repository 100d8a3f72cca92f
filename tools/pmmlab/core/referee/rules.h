/* What the referee's rules share. */
#pragma once

#include "core/referee/referee.h"

/* The referee's state while it follows one run, shared with the rules of each family. */

/* Where the last allocation left the holes, which is all that any next fit remembers. */
struct rover {
    bool lost;
    struct frame_range block, hole, hole_before, hole_after;
};

struct referee_state {
    const struct rules *rules;
    const struct trace *trace;
    struct model model;
    struct rover rover;
    struct fault fault;
    size_t op;
};

/* Records a fault, unless there is one already or this kind is overlooked. Returns whether it did.
 */
PRINTF_LIKE(5)
bool record_fault(struct referee_state *state, enum fault_kind kind, struct frame_range expected,
                  struct frame_range actual, const char *format, ...);

#define NO_RUN ((struct frame_range){0, 0})

/* Judges a whole run of alloc and free. */
void follow_pages(struct referee_state *state, const struct outcome *outcome);

static inline size_t round_up_to_power_of_two(size_t n) {
    size_t size = 1;
    while (size < n)
        size *= 2;
    return size;
}

/* What the referee knows of a heap while it follows a run. A place is a byte of the arena. */

enum byte_state { BYTE_UNUSED, BYTE_LIVE, BYTE_FREED };

struct object_record {
    int64_t where;   /* NOWHERE until it has been served */
    size_t freed_in; /* the number, from 1, of that operation; or 0 */
};

struct page_record {
    bool is_held;
    size_t given_back_in; /* as for `freed_in` */
};

struct amount {
    uint64_t objects, bytes;
};

struct heap_model {
    const struct outcome *outcome;
    char *bytes;                   /* enum byte_state */
    struct object_record *objects; /* by block */
    struct page_record *frames;    /* none is held if the pages come from its own manager */
    size_t moves_followed;
    uint64_t largest_denied; /* the most pages that it did not get in this operation */
    struct amount live;
    uint64_t largest_served;

    /* For heap_growth.c. A round ends whenever no object is live. */
    struct amount this_round, last_round;
    size_t like_rounds, settled_pages;
    bool has_freed, has_several_sizes;
    uint64_t most_live, fewest_live_since; /* objects */
    size_t most_pages;
};

/* A place in words, such as "byte 32 of frame 7". */
const char *place_of_byte(size_t byte);

/* The object that lay on this byte last. There must be one. */
size_t block_on(const struct referee_state *state, const struct heap_model *heap, size_t byte);

/* heap_growth.c: the rules on how many pages a heap may take. */
void judge_growth(struct referee_state *state, struct heap_model *heap, size_t pages_before,
                  size_t pages_after);
void judge_round(struct referee_state *state, struct heap_model *heap, size_t used_pages);

enum {
    LARGEST_SMALL_SIZE = 2048,
    SPARE_PAGES = 320, /* a heap may take a megabyte at a time, and a little more */
};
