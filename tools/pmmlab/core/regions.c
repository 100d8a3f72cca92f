/* Counts from each operation's result, because looking at every frame would be too slow. */
#include "core/memory.h"

static void change(struct regions *regions, struct frame_range run, int taken, int pinned) {
    for (size_t end = MIN(run.first + run.count, regions->count * REGION_FRAMES), count;
         run.first < end; run.first += count) {
        struct region_use *use = &regions->all[run.first / REGION_FRAMES];
        count = MIN(end - run.first, REGION_FRAMES - run.first % REGION_FRAMES);
        regions->with_taken[use->taken] -= !use->has_reserved;
        regions->pinned_count -= use->pinned > 0;
        use->taken = (uint16_t)MIN(MAX(use->taken + taken * (int)count, 0), REGION_FRAMES);
        use->pinned = (uint16_t)MIN(MAX(use->pinned + pinned * (int)count, 0), REGION_FRAMES);
        regions->with_taken[use->taken] += !use->has_reserved;
        regions->pinned_count += use->pinned > 0;
        regions->free_frames -= (size_t)(taken * (int)count);
    }
}

void regions_catch_up(struct regions *regions, const struct lab *lab) {
    if (!regions->all || !regions->needs_counting)
        return;
    *regions = (struct regions){.all = regions->all, .count = regions->count};
    for (size_t i = 0; i < regions->count; i++) {
        struct region_use use = {0};
        for (size_t frame = i * REGION_FRAMES; frame < (i + 1) * REGION_FRAMES; frame++) {
            enum frame_state state = frame < lab->job->span ? frame_state(frame) : FRAME_RESERVED;
            use.taken += state != FRAME_FREE && !(state == FRAME_HEAD && ledger_is_cached(frame));
            use.has_reserved |= state == FRAME_RESERVED;
        }
        regions->all[i] = use;
        regions->with_taken[use.taken] += !use.has_reserved;
        regions->free_frames += REGION_FRAMES - use.taken;
    }
    for (const struct piece *piece = lab->pieces; piece < lab->pieces + lab->job->piece_count;
         piece++)
        if (piece->is_pinned && piece->count)
            change(regions,
                   (struct frame_range){(size_t)piece->where, pmm_block_size(piece->count)}, 0, 1);
}

void regions_follow(struct regions *regions, const struct lab *lab) {
    size_t done = (size_t)lab->job->done;
    if (done == 0) {
        regions_destroy(regions);
        regions->count = ((size_t)lab->job->span + REGION_FRAMES - 1) / REGION_FRAMES;
        regions->all = allocate(regions->count, sizeof(*regions->all));
        regions->needs_counting = true;
        return;
    }
    const struct op *op = &lab->ops[done - 1];
    int64_t where = lab->results[done - 1].where;
    if ((op->kind != OP_ALLOC && op->kind != OP_FREE) || lab->job->has_partitions)
        regions->needs_counting = true;
    if (!regions->all || regions->needs_counting || where < 0)
        return;
    int sign = op->kind == OP_ALLOC ? 1 : -1;
    change(regions, (struct frame_range){(size_t)where, pmm_block_size(size_of_request(op))}, sign,
           lab->pieces[op->piece].is_pinned ? sign : 0);
}

size_t frames_to_move(const struct regions *regions) {
    size_t wanted = regions->free_frames / REGION_FRAMES, frames = 0;
    for (size_t taken = 0; taken <= REGION_FRAMES && wanted > 0; taken++) {
        size_t emptied = MIN(wanted, regions->with_taken[taken]);
        frames += emptied * taken;
        wanted -= emptied;
    }
    return frames;
}

void regions_destroy(struct regions *regions) {
    discard(regions->all);
    *regions = (struct regions){0};
}
