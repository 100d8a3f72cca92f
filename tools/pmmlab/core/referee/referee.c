/* The rules that hold for every manager. */
#include "core/referee/match.h"

#include <inttypes.h>

const struct rules safety_rules = {
    .policy = POLICY_ANY, .buddy_like = true, .overlooked = MINOR_FAULTS};

void call_fault(struct match *match, enum fault_kind kind, struct frame_range expected,
                struct frame_range actual, const char *format, ...) {
    if (match->fault.kind || (match->rules->overlooked & FAULT_BIT(kind)))
        return;
    match->fault = (struct fault){kind, match->op, expected, actual, ""};
    va_list args;
    va_start(args, format);
    vsnprintf(match->fault.detail, sizeof(match->fault.detail), format, args);
    va_end(args);
}

static void judge_count(struct match *match, size_t expected, size_t actual) {
    if (actual != expected)
        call_fault(match, FAULT_COUNT, NO_RUN, NO_RUN,
                   "nr_free_pages() then returned %zu; expected %zu", actual, expected);
}

static void judge_initial_count(struct match *match, size_t actual) {
    const struct survey *survey = match->rules->survey;
    size_t managed = 0;
    for (size_t i = 0; survey && i < survey->count; i++)
        managed += survey->tops[i].count;
    if (!match->rules->buddy_like)
        judge_count(match, match->trace->pages, actual);
    else if (survey && actual != managed)
        call_fault(match, FAULT_COUNT, NO_RUN, NO_RUN,
                   "nr_free_pages() then returned %zu, but draining it, largest request first, "
                   "yields %zu pages",
                   actual, managed);
}

static void judge_freedom(struct match *match, int64_t where, uint64_t size) {
    const struct model *model = &match->model;
    if (where < 0 || (size_t)where >= model->span) {
        call_fault(match, FAULT_OUTSIDE, NO_RUN, NO_RUN,
                   "it returned a pointer that is no page of the arena");
        return;
    }
    struct frame_range block = {(size_t)where, MIN(size, model->span - (size_t)where)};
    size_t taken = find_flag(model->is_free, block, false);
    if (taken != NO_FRAME && model->owner[taken] >= 0)
        call_fault(match, FAULT_OVERLAP, NO_RUN, block,
                   "it returned frame %zu for %" PRIu64
                   " page%s, but frame %zu still belongs to %.40s",
                   block.first, size, plural(size), taken,
                   block_name(match->trace, (size_t)model->owner[taken]));
    else if (taken != NO_FRAME || block.count < size)
        call_fault(match, FAULT_OUTSIDE, NO_RUN, block,
                   "it returned frame %zu for %" PRIu64
                   " page%s, but frame %zu was never given to it",
                   block.first, size, plural(size), MIN(taken, model->span));
}

/* The frames that a buddy rounded a block up by, as far as they lie in the arena. */
static void mark_tail(struct match *match, struct frame_range block, size_t n, bool value) {
    size_t end = MIN(block.first + round_up_to_power_of_two(n), match->model.span);
    if (match->rules->buddy_like && end > end_of(block))
        memset(match->model.is_tail + end_of(block), value, end - end_of(block));
}

/* Returns the frames that the manager has charged for. */
static struct frame_range judge_alloc(struct match *match, const struct op *op,
                                      const struct result *result, size_t free_before) {
    bool buddy = match->rules->buddy_like;
    if (result->where == NOWHERE) {
        if (op->size > 0 && op->size <= match->trace->span)
            (buddy ? judge_buddy_refusal : judge_fit_refusal)(match, op->size);
        judge_count(match, free_before, result->free_pages);
        return NO_RUN;
    }
    judge_freedom(match, result->where, op->size);
    if (match->fault.kind || op->size == 0)
        return NO_RUN;

    /* A buddy may charge the rounded size, or the request alone if it returns the tail. */
    struct frame_range block = {(size_t)result->where, op->size};
    size_t rounded = round_up_to_power_of_two(block.count);
    bool trust_count = !(match->rules->overlooked & FAULT_BIT(FAULT_COUNT));
    (buddy ? judge_buddy_block : judge_fit_block)(match, block);
    if (buddy && trust_count && free_before - result->free_pages == rounded) {
        block.count = rounded;
        judge_freedom(match, result->where, rounded);
    }
    if (free_before - result->free_pages != block.count)
        judge_count(match, free_before - MIN(free_before, buddy ? rounded : block.count),
                    result->free_pages);
    if (!match->fault.kind) {
        model_set_owner(&match->model, block, (int32_t)op->block);
        mark_tail(match, block, op->size, true);
    }
    return block;
}

static void judge_free(struct match *match, const struct op *op, struct frame_range block,
                       size_t free_before, size_t free_after) {
    struct frame_range run = block;
    if (block.count && op->size < match->trace->blocks[op->block].size)
        run = (struct frame_range){block.first + op->offset, op->size};
    judge_count(match, free_before + run.count, free_after);
    if (match->fault.kind || run.count == 0)
        return;
    model_set_owner(&match->model, run, OWNER_FREE);
    mark_tail(match, run, op->size, false);
}

static void judge_ending(struct match *match, const struct outcome *outcome) {
    size_t frame = (size_t)outcome->spoiled_frame;
    bool reserved = frame >= match->model.span || match->model.owner[frame] == OWNER_RESERVED;
    if (outcome->spoiled_frame != NOWHERE)
        call_fault(
            match, FAULT_SPOILED, NO_RUN, (struct frame_range){frame, frame < match->model.span},
            "the contents of frame %zu had changed%s", frame,
            reserved ? ", although it was never given to the manager" : " while it was allocated");
    else if (*outcome->failure)
        call_fault(match, FAULT_CRASH, NO_RUN, NO_RUN, "%s", outcome->failure);
}

struct fault referee(const struct rules *rules, const struct trace *trace,
                     const struct outcome *outcome, struct model *before) {
    struct match match = {.rules = rules, .trace = trace, .model = model_of(trace), .op = AT_START};
    struct frame_range *blocks = allocate(trace->block_count, sizeof(*blocks));
    if (outcome->started) {
        judge_initial_count(&match, outcome->initial_free_pages);
        for (match.op = 0; match.op < outcome->done && !match.fault.kind; match.op++) {
            const struct op *op = &trace->ops[match.op];
            const struct result *result = &outcome->results[match.op];
            size_t free_before = free_pages_before(outcome, match.op);
            if (op->kind == OP_ALLOC)
                blocks[op->block] = judge_alloc(&match, op, result, free_before);
            else
                judge_free(&match, op, blocks[op->block], free_before, result->free_pages);
        }
    }
    judge_ending(&match, outcome);
    free(blocks);
    if (before)
        *before = match.model;
    else
        model_destroy(&match.model);
    return match.fault;
}
