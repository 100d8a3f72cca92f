/* The shape of free memory, measured from a ledger. */
#pragma once

#include "defs.h"

enum { LINUX_ORDERS = 11 }; /* Linux's tables show orders 0 to 10 */

struct free_space {
    size_t pages, holes, largest_hole;
    size_t blocks[LINUX_ORDERS]; /* as aligned blocks; a larger one counts as several of order 10 */
    size_t usable[LINUX_ORDERS]; /* the pages that requests of each order could get */
};

/* A buddy can use only `aligned` blocks. */
void count_hole(struct free_space *space, size_t frame, size_t length, bool aligned);
struct free_space measure_arena(bool aligned);

/* The same for a copy of the ledger's states, of which the first describes `first_frame`. */
struct free_space measure_free_space(const uint8_t *states, size_t first_frame, size_t frames,
                                     bool aligned);
