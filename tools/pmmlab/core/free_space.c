/* Counts a ledger's holes, and the aligned blocks that fit in them. */
#include "core/memory.h"

#include "arena.h"
#include "bits.h"

static void count_usable(struct free_space *space, size_t length) {
    for (size_t order = 0; order < LINUX_ORDERS; order++)
        space->usable[order] += ROUNDDOWN(length, bit(order));
}

struct frame_range next_hole(const uint8_t *states, size_t span, size_t from) {
    if (!states)
        return ledger_next_hole(from);
    while (from < span && states[from] != FRAME_FREE)
        from++;
    size_t end = from;
    while (end < span && states[end] == FRAME_FREE)
        end++;
    return (struct frame_range){from, end - from};
}

struct frame_range take_block(struct frame_range *hole, bool aligned) {
    struct frame_range block = {
        hole->first, aligned ? largest_aligned_block(hole->first, hole->count) : hole->count};
    hole->first += block.count;
    hole->count -= block.count;
    return block;
}

struct free_space measure_free_space(const uint8_t *states, size_t span, bool aligned) {
    struct free_space space = {0};
    for (struct frame_range hole = next_hole(states, span, 0); hole.count;
         hole = next_hole(states, span, hole.first)) {
        space.pages += hole.count;
        space.holes++;
        space.largest_hole = MAX(space.largest_hole, hole.count);
        while (hole.count)
            count_usable(&space, take_block(&hole, aligned).count);
    }
    return space;
}
