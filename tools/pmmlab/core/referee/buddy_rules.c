/*
 * The rules of a buddy system, with no assumption about where its blocks are aligned: the survey
 * shows its top blocks, and every other block must be a half, a quarter... of one of those.
 */
#include "core/referee/rules.h"

enum { TOP_BLOCK_FOR_FULL_MARKS = 1024, LEAST_TOP_BLOCK = 8 };

static size_t free_block_in(const struct referee_state *state, size_t size, bool tails_count) {
    const struct survey *survey = state->rules->survey;
    for_each (top, survey->tops) {
        for (struct frame_range run = {top->first, size}; end_of(run) <= end_of(*top);
             run.first += size)
            if (find_flag(state->model.is_free, run, false) == NO_FRAME &&
                (tails_count || find_flag(state->model.is_tail, run, true) == NO_FRAME))
                return run.first;
    }
    return NO_FRAME;
}

static void judge_block(struct referee_state *state, struct frame_range block) {
    const struct survey *survey = state->rules->survey;
    size_t size = round_up_to_power_of_two(block.count);
    for_each (each, survey && state->rules->policy == POLICY_BUDDY ? survey->tops : NULL) {
        struct frame_range top = *each;
        /* A block larger than its top comes from merging further than init_memmap did. */
        if (!run_contains(top, block.first) || size > top.count ||
            (block.first - top.first) % size == 0)
            continue;
        size_t place = free_block_in(state, size, true);
        record_fault(state, FAULT_PLACEMENT,
                     (struct frame_range){place, place == NO_FRAME ? 0 : size}, block,
                     _("it returned frame %zu. The block should start a multiple of %zu frames "
                       "after frame %zu, where the manager's block of %zu starts"),
                     block.first, size, top.first, top.count);
    }
}

/* A free run within the range in which a block fits however it is aligned. */
static size_t ample_room(const struct model *model, struct frame_range range, size_t length) {
    for_each_model_hole (hole, model) {
        size_t first = MAX(hole.first, range.first), end = MIN(end_of(hole), end_of(range));
        if (end > first && end - first >= length)
            return first;
    }
    return NO_FRAME;
}

/* The survey excuses the refusal. Is the survey itself too poor, for this range? */
static void judge_coverage(struct referee_state *state, struct frame_range range, size_t size) {
    const struct survey *survey = state->rules->survey;
    size_t managed = 0, largest = 0, metadata = state->rules->metadata;
    for_each (each, survey->tops) {
        struct frame_range top = *each;
        if (top.first < range.first && end_of(top) > range.first)
            return; /* it starts in a range that touches this one, so the two cannot be
                     * told apart */
        if (!run_contains(range, top.first))
            continue;
        managed += top.count;
        largest = MAX(largest, top.count);
    }

    size_t unmanaged = range.count - MIN(managed, range.count);
    size_t allowance = metadata ? metadata + range.count / 16 : 0;
    size_t room =
        ample_room(&state->model, range, 2 * size - 1 + (unmanaged > allowance ? 0 : unmanaged));
    bool neglected =
        managed ? 4 * (managed + allowance) < range.count : metadata && range.count > metadata + 2;
    struct frame_range expected = {room, room == NO_FRAME ? 0 : size};
    if (room == NO_FRAME && !(neglected && !managed))
        return;
    if (unmanaged > allowance || neglected)
        record_fault(state, neglected || !managed ? FAULT_REFUSED : FAULT_CAPACITY, expected,
                     NO_RUN,
                     _("it returned NULL. It was given %zu pages from frame %zu, but it can only "
                       "ever hand out %zu"),
                     range.count, range.first, managed);
    else if (largest < size && size <= TOP_BLOCK_FOR_FULL_MARKS)
        record_fault(state, size <= LEAST_TOP_BLOCK ? FAULT_REFUSED : FAULT_TOP_ORDER, expected,
                     NO_RUN,
                     _("it returned NULL. It was given %zu pages from frame %zu, but its largest "
                       "block has only %zu"),
                     range.count, range.first, largest);
}

static void judge_refusal(struct referee_state *state, uint64_t n) {
    if (!state->rules->survey)
        return;
    size_t size = round_up_to_power_of_two(n), place = free_block_in(state, size, false);
    if (place != NO_FRAME)
        record_fault(state, FAULT_REFUSED, (struct frame_range){place, size}, NO_RUN,
                     _("it returned NULL, but the block of %zu at frame %zu is free"), size, place);
    else if ((place = free_block_in(state, size, true)) != NO_FRAME)
        record_fault(state, FAULT_COUNT, (struct frame_range){place, size}, NO_RUN,
                     _("it returned NULL, yet it counts frame %zu as free. Subtract the rounded "
                       "size from the count, or free the unused end of each block"),
                     place);
    for (size_t i = 0; i < state->trace->range_count && !state->fault.kind; i++) {
        judge_coverage(state, state->trace->ranges[i], size);
        state->fault.is_since_start = state->fault.kind != FAULT_NONE;
    }
}

const struct judge buddy_judge = {follow_pages, judge_block, judge_refusal, .rounds_up = true};
