/* Counting the mappings that lead to each frame. A large page counts in every frame that it covers,
 * because any of them may be mapped again by itself. */
#pragma once

#include "pmm.h"

void references_take(struct Page *base, size_t n);

/* Frees the frames that lose their last reference. */
void references_drop(struct Page *base, size_t n);
