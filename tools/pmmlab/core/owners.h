/* Who holds each frame: a block's number, or one of these. */
#pragma once

#include "lab.h"

enum owner { OWNER_FREE = -1, OWNER_RESERVED = -2, OWNER_HEAP = -3, OWNER_ROUNDING = -4 };

/* For a lab that is running on the host. The caller frees the array. */
int32_t *owners_in(const struct lab *lab);
