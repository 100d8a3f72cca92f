/* Counts a ledger's holes, and the aligned blocks that fit in them. */
#include "core/memory.h"

#include "arena.h"
#include "bits.h"

static void count_usable(struct free_space *space, size_t length) {
    for (size_t order = 0; order < LINUX_ORDERS; order++)
        space->usable[order] += ROUNDDOWN(length, bit(order));
}

void count_hole(struct free_space *space, size_t frame, size_t length, bool aligned) {
    space->pages += length;
    space->holes++;
    space->largest_hole = MAX(space->largest_hole, length);
    if (!aligned)
        count_usable(space, length);
    for (size_t size; length > 0; frame += size, length -= size) {
        size = largest_aligned_block(frame, MIN(length, bit(LINUX_ORDERS - 1)));
        space->blocks[log2_floor(size)]++;
        if (aligned)
            count_usable(space, size);
    }
}

struct free_space measure_arena(bool aligned) {
    struct free_space space = {0};
    for (struct frame_range hole = arena_next_hole(nbase); hole.count;
         hole = arena_next_hole(hole.first + hole.count))
        count_hole(&space, hole.first, hole.count, aligned);
    return space;
}

struct free_space measure_free_space(const uint8_t *states, size_t first_frame, size_t frames,
                                     bool aligned) {
    struct free_space space = {0};
    for (size_t start = 0, end; start < frames; start = end + 1) {
        for (end = start; end < frames && states[end] == FRAME_FREE;)
            end++;
        if (end > start)
            count_hole(&space, first_frame + start, end - start, aligned);
    }
    return space;
}
