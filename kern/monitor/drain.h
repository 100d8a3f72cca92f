/* Finds out what a manager really holds, by asking it for everything. */
#pragma once

#include "arena.h"

/*
 * Takes block after block, the largest first, and passes each to `found`. The manager is empty
 * afterwards, and the ledger says so. False if there were more than `most` blocks, or if the
 * manager gave pages that the ledger does not call free.
 */
bool drain_manager(void (*found)(struct frame_range block, void *context), void *context,
                   size_t most);
