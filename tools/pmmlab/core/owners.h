/* Who holds each frame: a block's number, or one of these. */
#pragma once

#include "lab.h"

enum owner { OWNER_FREE = -1, OWNER_RESERVED = -2, OWNER_HEAP = -3, OWNER_ROUNDING = -4 };

/* For a lab that is running in this program. `owners` has an entry for each frame of its span. */
void find_owners(const struct lab *lab, int32_t *owners);
