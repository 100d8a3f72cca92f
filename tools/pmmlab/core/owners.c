/* Finds each frame's owner from the ledger and the live blocks. */
#include "core/owners.h"

void find_owners(const struct lab *lab, int32_t *owners) {
    size_t span = lab->job->span;
    for (size_t frame = 0; frame < span; frame++)
        owners[frame] = frame_ledger[frame] == FRAME_FREE       ? OWNER_FREE
                        : frame_ledger[frame] == FRAME_RESERVED ? OWNER_RESERVED
                                                                : OWNER_HEAP;
    for (const struct piece *piece = lab->pieces; piece < lab->pieces + lab->job->piece_count;
         piece++)
        for (size_t i = 0, size = pmm_block_size(piece->count); i < size; i++)
            owners[(size_t)piece->where + i] =
                i < piece->count ? (int32_t)piece->block : OWNER_ROUNDING;
}
