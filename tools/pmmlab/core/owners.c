/* Goes through memory block by block, so that a step of a large arena is quick to draw. */
#include "core/memory.h"

/* Up to `end`, frames are reserved if the first is, and otherwise allocated. */
static size_t end_of_taken_run(size_t frame, size_t end) {
    bool is_reserved = frame_state(frame) == FRAME_RESERVED;
    while (frame < end &&
           (is_reserved ? frame_state(frame) == FRAME_RESERVED : frame_is_allocated(frame)))
        frame++;
    return frame;
}

size_t end_of_free_block(size_t frame, size_t end, const bool *starts_free_block) {
    const bool *next =
        starts_free_block ? memchr(&starts_free_block[frame + 1], true, end - frame - 1) : NULL;
    if (next)
        end = (size_t)(next - starts_free_block);
    return ledger_end_of_free((struct frame_range){frame, end - frame});
}

static int by_address(const void *a, const void *b) {
    const struct piece *left = a, *right = b;
    return (left->where > right->where) - (left->where < right->where);
}

/* An exercise's few blocks are mostly in order already, which suits an insertion sort. */
static void sort_by_address(struct piece *pieces, size_t count) {
    enum { FEW = 400 };
    if (count > FEW)
        qsort(pieces, count, sizeof(*pieces), by_address);
    for (size_t i = 1; i < count; i++) {
        struct piece piece = pieces[i];
        size_t place = i;
        for (; place > 0 && pieces[place - 1].where > piece.where; place--)
            pieces[place] = pieces[place - 1];
        pieces[place] = piece;
    }
}

/* They end with one that lies at the end of memory. */
static struct piece *live_pieces(const struct lab *lab) {
    struct piece *live = allocate(lab->job->piece_count + 1, sizeof(*live));
    size_t count = 0;
    for (size_t i = 0; i < lab->job->piece_count; i++)
        if (lab->pieces[i].count)
            live[count++] = lab->pieces[i];
    sort_by_address(live, count);
    live[count] = (struct piece){.where = (int64_t)lab->job->span};
    return live;
}

/* Returns the frame after it. Neighbours with one owner become one holding, unless they
 * are free. */
static size_t add(struct holding **holdings, size_t first, size_t end, int32_t owner) {
    struct holding *last = *holdings ? &LAST(*holdings) : NULL;
    if (last && last->owner == owner && owner != OWNER_FREE)
        last->frames.count += end - first;
    else if (end > first)
        PUSH(*holdings, (struct holding){{first, end - first}, owner});
    return end;
}

struct holding *holdings_of(const struct lab *lab, const bool *starts_free_block) {
    struct holding *holdings = NULL;
    struct piece *pieces = live_pieces(lab), *next = pieces;
    for (size_t frame = 0, span = (size_t)lab->job->span; frame < span;) {
        size_t limit = (size_t)next->where;
        if (frame >= limit) {
            frame = add(&holdings, frame, limit + next->count, (int32_t)next->block);
            frame = add(&holdings, frame, limit + pmm_block_size(next->count) + next->unused,
                        OWNER_ROUNDING);
            next++;
        } else if (frame_is_free(frame)) {
            frame = add(&holdings, frame, end_of_free_block(frame, limit, starts_free_block),
                        OWNER_FREE);
        } else {
            enum frame_state state = frame_state(frame);
            frame = add(&holdings, frame, end_of_taken_run(frame, limit),
                        state == FRAME_RESERVED ? OWNER_RESERVED : OWNER_HEAP);
        }
    }
    discard(pieces);
    return holdings;
}

bool has_owner(struct holding *holdings, int32_t owner) {
    for_each (one, holdings)
        if (one->owner == owner)
            return true;
    return false;
}

struct free_list free_list_of(struct holding *holdings) {
    struct free_list list = {0};
    for_each (one, holdings)
        if (one->owner == OWNER_FREE)
            PUSH(list.all, one->frames);
    list.is_own_order = sort_as_listed(list.all);
    return list;
}

size_t frames_left_by(const struct lab *lab, const struct op *op) {
    const struct piece *piece = &lab->pieces[op->piece];
    size_t first = (size_t)piece->where, end = first + pmm_block_size(piece->count), below = 0;
    while (frame_is_free(first - 1 - below))
        below++;
    return below + piece->unused +
           ledger_end_of_free((struct frame_range){end, lab->job->span - end}) - end;
}
