/* The rules of first, next, best and worst fit. Either end of a hole will do, and any of equals. */
#include "core/referee/rules.h"

/* Ranges that touch may have been left unmerged, so a hole is only sure up to its first seam. */
static struct frame_range up_to_seam(const struct model *model, struct frame_range hole) {
    size_t seam =
        find_flag(model->is_seam, (struct frame_range){hole.first + 1, hole.count - 1}, true);
    return (struct frame_range){hole.first, MIN(seam, end_of(hole)) - hole.first};
}

static void judge_refusal(struct referee_state *state, uint64_t n) {
    const struct model *model = &state->model;
    for_each_model_hole (hole, model) {
        hole = up_to_seam(model, hole);
        if (hole.count >= n) {
            record_fault(state, FAULT_REFUSED, (struct frame_range){hole.first, n}, NO_RUN,
                         _("it returned NULL, but there is a hole of %zu at frame %zu"), hole.count,
                         hole.first);
            return;
        }
    }
}

/* The first fitting hole whose last frame is at or after `frame`, wrapping once. */
static struct frame_range fit_from(const struct model *model, size_t frame, size_t n) {
    struct frame_range lowest = NO_RUN;
    for_each_model_hole (hole, model) {
        if (hole.count >= n && end_of(hole) > frame)
            return hole;
        if (hole.count >= n && !lowest.count)
            lowest = hole;
    }
    return lowest;
}

/* The end of the hole that now holds `frame`, or else the next frame. */
static size_t past(const struct model *model, size_t frame) {
    return model->is_free[frame] ? end_of(model_next_hole(model, frame)) : frame + 1;
}

static bool ranges_ascend(const struct trace *trace) {
    for (size_t i = 1; i < trace->range_count; i++)
        if (trace->ranges[i].first < trace->ranges[i - 1].first)
            return false;
    return true;
}

/* Textbooks and kernels resume in slightly different places. Any of them is accepted. */
static bool some_next_fit_takes(const struct referee_state *state, struct frame_range taken,
                                size_t n) {
    const struct model *model = &state->model;
    const struct rover *rover = &state->rover;
    if (rover->lost)
        return true;
    if (rover->block.count == 0) /* nothing has been placed yet */
        return !ranges_ascend(state->trace) || fit_from(model, 0, n).first == taken.first;
    bool carved_high = rover->block.first > rover->hole.first;
    size_t remainder = carved_high ? rover->hole.first : end_of(rover->hole) - 1;
    const size_t starts[] = {
        /* An address: either end of the last block, or only the holes that start beyond it. */
        rover->block.first,
        end_of(rover->block),
        past(model, end_of(rover->block) - 1),
        /* A hole: the remainder, the hole after it now, or the one that came after it then. */
        remainder,
        past(model, remainder),
        rover->hole_after.first,
        /* The link that led to the hole, as in Kernighan and Ritchie's malloc. */
        rover->hole_before.count ? past(model, rover->hole_before.first) : 0,
    };
    for (size_t i = 0; i < LENGTH(starts); i++)
        if (fit_from(model, starts[i], n).first == taken.first)
            return true;
    return false;
}

static struct frame_range hole_by_policy(const struct referee_state *state, size_t n) {
    enum policy policy = state->rules->policy;
    if (policy == POLICY_FIRST_FIT || policy == POLICY_NEXT_FIT)
        return fit_from(&state->model, policy == POLICY_NEXT_FIT ? end_of(state->rover.block) : 0,
                        n);
    struct frame_range chosen = NO_RUN;
    for_each_model_hole (hole, &state->model) {
        bool better =
            policy == POLICY_BEST_FIT ? hole.count < chosen.count : hole.count > chosen.count;
        if (hole.count >= n && (better || !chosen.count))
            chosen = hole;
    }
    return chosen;
}

static bool policy_allows(const struct referee_state *state, struct frame_range taken,
                          struct frame_range wanted, size_t n) {
    if (state->rules->policy == POLICY_NEXT_FIT)
        return some_next_fit_takes(state, taken, n);
    return state->rules->policy == POLICY_FIRST_FIT ? taken.first == wanted.first
                                                    : taken.count == wanted.count;
}

static void judge_block(struct referee_state *state, struct frame_range block) {
    if (state->rules->policy == POLICY_ANY ||
        (state->rules->overlooked & FAULT_BIT(FAULT_PLACEMENT)))
        return;
    struct rover now = {.block = block};
    bool holes_are_certain = true;
    for_each_model_hole (hole, &state->model) {
        holes_are_certain &=
            state->trace->range_count == 1 || up_to_seam(&state->model, hole).count == hole.count;
        if (run_contains(hole, block.first))
            now.hole = hole;
        else if (!now.hole.count)
            now.hole_before = hole;
        else if (!now.hole_after.count)
            now.hole_after = hole;
    }
    struct frame_range wanted = hole_by_policy(state, block.count),
                       expected = {wanted.first, block.count};
    /* A next fit on a bitmap goes on from the very frame, even in the middle of a hole. */
    bool at_rover =
        state->rules->policy == POLICY_NEXT_FIT && block.first == end_of(state->rover.block);
    if (holes_are_certain && !policy_allows(state, now.hole, wanted, block.count))
        record_fault(state, FAULT_PLACEMENT, expected, block,
                     _("it returned frame %zu, in a hole of %zu. It should have returned frame "
                       "%zu, in a hole of %zu"),
                     block.first, now.hole.count, wanted.first, wanted.count);
    else if (holes_are_certain && !at_rover && block.first != now.hole.first &&
             end_of(block) != end_of(now.hole))
        record_fault(
            state, FAULT_PLACEMENT, expected, block,
            _("it returned frame %zu, in the middle of a hole. It should have returned frame %zu"),
            block.first, wanted.first);
    /* Holes on a seam hide where the manager's own rover is. */
    state->rover = now;
    state->rover.lost = !holes_are_certain;
}

const struct judge fit_judge = {follow_pages, judge_block, judge_refusal, .rounds_up = false};
