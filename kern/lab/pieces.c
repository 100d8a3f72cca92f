#include "pieces.h"

struct piece *piece_holding(struct piece *pieces, size_t block, size_t offset, size_t count) {
    for (struct piece *piece = &pieces[block];; piece = &pieces[piece->next]) {
        if (offset >= piece->offset && offset + count <= (size_t)piece->offset + piece->count)
            return piece;
        if (!piece->next)
            return NULL;
    }
}

bool piece_cut(struct piece *pieces, struct piece *piece, size_t offset, size_t count,
               size_t spare) {
    uint32_t skipped = (uint32_t)(offset + count - piece->offset);
    struct piece low = *piece, high = *piece;
    low.count = (uint32_t)offset - piece->offset;
    high.where += skipped;
    high.offset += skipped;
    high.count -= skipped;
    /* The larger part stays in front, where the next cut will most likely fall. */
    *piece = low.count > high.count ? low : high;
    if (!low.count || !high.count)
        return false;
    pieces[spare] = low.count > high.count ? high : low;
    piece->next = (uint32_t)spare;
    return true;
}
