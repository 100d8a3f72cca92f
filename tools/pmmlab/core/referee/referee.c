/* The rules that hold for every manager. */
#include "core/referee/rules.h"

#include <inttypes.h>

const struct rules safety_rules = {
    .policy = POLICY_ANY, .judge = &buddy_judge, .overlooked = MINOR_FAULTS};

bool record_fault(struct referee_state *state, enum fault_kind kind, struct frame_range expected,
                  struct frame_range actual, const char *format, ...) {
    if (state->fault.kind || (state->rules->overlooked & FAULT_BIT(kind)))
        return false;
    state->fault = (struct fault){kind, state->op, expected, .actual = actual};
    va_list args;
    va_start(args, format);
    vsnprintf(state->fault.detail, sizeof(state->fault.detail), format, args);
    va_end(args);
    return true;
}

static void judge_count(struct referee_state *state, size_t expected, size_t actual) {
    if (actual != expected)
        record_fault(state, FAULT_COUNT, NO_RUN, NO_RUN,
                     _("nr_free_pages() then returned %zu, but it should be %zu"), actual,
                     expected);
}

static void judge_initial_count(struct referee_state *state, size_t actual) {
    const struct survey *survey = state->rules->survey;
    size_t managed = 0;
    for (size_t i = 0; survey && i < count_of(survey->tops); i++)
        managed += survey->tops[i].count;
    if (!state->rules->judge->rounds_up)
        judge_count(state, state->trace->pages, actual);
    else if (survey && actual != managed)
        record_fault(state, FAULT_COUNT, NO_RUN, NO_RUN,
                     _("nr_free_pages() then returned %zu, but allocating until nothing is left "
                       "gives %zu pages"),
                     actual, managed);
}

static void judge_freedom(struct referee_state *state, int64_t where, uint64_t size) {
    const struct model *model = &state->model;
    if (where < 0 || (size_t)where >= model->span) {
        record_fault(state, FAULT_OUTSIDE, NO_RUN, NO_RUN,
                     _("it returned a pointer that does not point to any page of the arena"));
        return;
    }
    struct frame_range block = {(size_t)where, MIN(size, model->span - (size_t)where)};
    size_t taken = find_flag(model->is_free, block, false);
    if (taken != NO_FRAME && model->owner[taken] >= 0)
        record_fault(state, FAULT_OVERLAP, NO_RUN, block,
                     _("it returned frame %zu for a request of %" PRIu64
                       ", but frame %zu still belongs to %.40s"),
                     block.first, size, taken,
                     block_name(state->trace, (size_t)model->owner[taken]));
    else if (taken != NO_FRAME || block.count < size)
        record_fault(state, FAULT_OUTSIDE, NO_RUN, block,
                     _("it returned frame %zu for a request of %" PRIu64
                       ", but frame %zu was never given to it"),
                     block.first, size, MIN(taken, model->span));
}

/* The frames that a buddy rounded a block up by, as far as they lie in the arena. */
static void mark_tail(struct referee_state *state, struct frame_range block, size_t n, bool value) {
    size_t end = MIN(block.first + round_up_to_power_of_two(n), state->model.span);
    if (state->rules->judge->rounds_up && end > end_of(block))
        memset(state->model.is_tail + end_of(block), value, end - end_of(block));
}

/* Returns the frames that the manager has charged for. */
static struct frame_range judge_alloc(struct referee_state *state, const struct op *op,
                                      const struct result *result, size_t free_before) {
    bool buddy = state->rules->judge->rounds_up;
    if (result->where == NOWHERE) {
        if (op->size > 0 && op->size <= state->trace->span)
            state->rules->judge->refusal(state, op->size);
        judge_count(state, free_before, result->free_pages);
        return NO_RUN;
    }
    judge_freedom(state, result->where, op->size);
    if (state->fault.kind || op->size == 0)
        return NO_RUN;

    /* A buddy may charge the rounded size, or the request alone if it returns the tail. */
    struct frame_range block = {(size_t)result->where, op->size};
    size_t rounded = round_up_to_power_of_two(block.count);
    bool trust_count = !(state->rules->overlooked & FAULT_BIT(FAULT_COUNT));
    state->rules->judge->block(state, block);
    if (buddy && trust_count && free_before - result->free_pages == rounded) {
        block.count = rounded;
        judge_freedom(state, result->where, rounded);
    }
    if (free_before - result->free_pages != block.count)
        judge_count(state, free_before - MIN(free_before, buddy ? rounded : block.count),
                    result->free_pages);
    if (!state->fault.kind) {
        model_set_owner(&state->model, block, (int32_t)op->block);
        mark_tail(state, block, op->size, true);
    }
    return block;
}

static void judge_free(struct referee_state *state, const struct op *op, struct frame_range block,
                       size_t free_before, size_t free_after) {
    struct frame_range run = block;
    if (block.count && op->size < state->trace->blocks[op->block].size)
        run = (struct frame_range){block.first + op->offset, op->size};
    judge_count(state, free_before + run.count, free_after);
    if (state->fault.kind || run.count == 0)
        return;
    model_set_owner(&state->model, run, OWNER_FREE);
    mark_tail(state, run, op->size, false);
}

static void judge_ending(struct referee_state *state, const struct outcome *outcome) {
    size_t frame = (size_t)outcome->spoiled_frame;
    bool reserved = frame >= state->model.span || state->model.owner[frame] == OWNER_RESERVED;
    enum fault_kind kind = !outcome->spoiled_descriptor ? FAULT_SPOILED
                           : reserved                   ? FAULT_RESERVED_DESCRIPTOR
                                                        : FAULT_DESCRIPTOR;
    if (outcome->spoiled_frame != NOWHERE)
        record_fault(state, kind, NO_RUN, (struct frame_range){frame, frame < state->model.span},
                     reserved ? _("the %s of frame %zu had changed, although that frame was never "
                                  "given to the manager")
                              : _("the %s of frame %zu had changed while it was allocated"),
                     kind == FAULT_SPOILED ? _("contents") : _("descriptor"), frame);
    else if (*outcome->failure)
        record_fault(state, FAULT_CRASH, NO_RUN, NO_RUN, "%s", outcome->failure);
}

void follow_pages(struct referee_state *state, const struct outcome *outcome) {
    struct frame_range *blocks = allocate(state->trace->block_count + 1, sizeof(*blocks));
    judge_initial_count(state, outcome->initial_free_pages);
    for (state->op = 0; state->op < outcome->done && !state->fault.kind; state->op++) {
        const struct op *op = &state->trace->ops[state->op];
        const struct result *result = &outcome->results[state->op];
        size_t free_before = free_pages_before(outcome, state->op);
        if (op->kind == OP_ALLOC)
            blocks[op->block] = judge_alloc(state, op, result, free_before);
        else
            judge_free(state, op, blocks[op->block], free_before, result->free_pages);
    }
    discard(blocks);
}

struct fault referee(const struct rules *rules, const struct trace *trace,
                     const struct outcome *outcome, struct model *before) {
    struct referee_state state = {
        .rules = rules, .trace = trace, .model = model_of(trace), .op = AT_START};
    if (outcome->started)
        rules->judge->follow(&state, outcome);
    if (!state.fault.kind)
        judge_ending(&state, outcome);
    if (before)
        *before = state.model;
    else
        model_destroy(&state.model);
    return state.fault;
}
