/* The referee's state while it follows one run, shared with the rules of each family. */
#pragma once

#include "core/referee/referee.h"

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
