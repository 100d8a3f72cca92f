/* From the memory map to the arena: room for the descriptors, and the hand-over to a manager. */
#pragma once

#include "pmm.h"

/* Reserves the page array, and `index_size(frames)` bytes for a manager's index. One array spans
 * every bank and the gaps between them, so a bank that is too far away is left out. */
void ram_init(size_t (*index_size)(size_t frames));

/* Call once no more boot memory will be taken. */
void ram_choose_check_area(void);

/* Starts the manager afresh with every free segment. */
void ram_hand_over(const struct pmm_manager *manager);
