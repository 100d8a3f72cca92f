/* From the memory map to the arena: room for the descriptors, and the hand-over to a manager. */
#pragma once

#include "arena.h"

/* Reserves the page array, and `index_size(frames)` bytes for a manager's index. One array spans
 * every bank and the gaps between them, so a bank that is too far away is left out. It also chooses
 * the check area, so no boot memory may be taken after it. */
void ram_init(size_t (*index_size)(size_t frames));

/* The first free range of the boot map that starts at or after this frame. Its count is 0 if none
 * does. */
struct frame_range ram_next_free_range(size_t frame);

#define for_each_free_range(range)                                                                 \
    for (struct frame_range range = ram_next_free_range(0); range.count;                           \
         range = ram_next_free_range(range.first + 1))

/* Starts the manager afresh with every free segment. */
void ram_hand_over(const struct pmm_manager *manager);
