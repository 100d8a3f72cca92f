/* A buddy in ucore's style has no block_size. Its rounding is learned by asking it for pages. */
#pragma once

#include "arena.h"

/* Whether it charges a whole power of two. It is started on `scratch` to find that out. */
bool is_seen_to_round(const struct pmm_manager *manager, struct frame_range scratch);

/* A copy of the manager with a block_size. It lasts until the next call. */
const struct pmm_manager *with_block_size(const struct pmm_manager *manager);
