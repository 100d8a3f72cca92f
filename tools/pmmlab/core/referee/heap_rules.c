/* The rules of a byte allocator. Its size classes, headers and spare pages are its own affair. */
#include "core/referee/referee_state.h"

#include <inttypes.h>

enum {
    ALIGNMENT = 8,
    LARGEST_SMALL_SIZE = 2048,
    SPARE_PAGES = 320,   /* a heap may take a megabyte at a time, and a little more */
    HEADER_ALLOWED = 32, /* bytes an object, when packing is judged */
    WASTE_ALLOWED = 3,   /* times what the objects and those headers need */
    ROUNDS_TO_SETTLE = 3,
};

/* A round ends whenever no object is live. */
struct round {
    uint64_t objects, bytes;
};

struct heap_model {
    char *is_live;  /* each byte of the arena */
    int64_t *where; /* of each live block, or NOWHERE */
    struct round live, this_round, last_round;
    size_t like_rounds, settled_pages;
    uint64_t largest_served;
    bool has_freed;
};

static const char *name_at(const struct referee_state *state, const struct heap_model *heap,
                           size_t byte) {
    for (size_t block = 0; block < state->trace->block_count; block++)
        if (heap->where[block] >= 0 &&
            byte - (size_t)heap->where[block] < state->trace->blocks[block].size)
            return block_name(state->trace, block);
    return _("an object");
}

static void release(const struct referee_state *state, struct heap_model *heap, size_t block) {
    if (heap->where[block] < 0)
        return;
    memset(heap->is_live + heap->where[block], false, state->trace->blocks[block].size);
    heap->where[block] = NOWHERE;
    heap->live.objects--;
    heap->live.bytes -= state->trace->blocks[block].size;
    heap->has_freed = true;
}

static void judge_refusal(struct referee_state *state, const struct heap_model *heap, uint64_t size,
                          size_t free_pages) {
    bool has_room = free_pages > SPARE_PAGES && size / PGSIZE < (free_pages - SPARE_PAGES) / 4;
    bool has_served_it = heap->live.objects == 0 && size == heap->largest_served;
    if (size > 0 && (has_room || has_served_it))
        record_fault(state, size > LARGEST_SMALL_SIZE ? FAULT_NO_LARGE_SIZES : FAULT_REFUSED,
                     NO_RUN, NO_RUN,
                     _("it returned NULL, with %zu pages free and %" PRIu64 " objects live"),
                     free_pages, heap->live.objects);
}

static void judge_object(struct referee_state *state, struct heap_model *heap, const struct op *op,
                         int64_t where) {
    size_t arena_bytes = state->model.span * PGSIZE, byte = (size_t)where;
    if (where < 0 || byte >= arena_bytes || op->size > arena_bytes - byte) {
        record_fault(
            state, FAULT_OUTSIDE, NO_RUN, NO_RUN,
            _("the %" PRIu64 " bytes that it returned do not all lie in pages that it holds"),
            op->size);
        return;
    }
    size_t taken = find_flag(heap->is_live, (struct frame_range){byte, op->size}, true);
    if (taken != NO_FRAME)
        record_fault(
            state, FAULT_OVERLAP, NO_RUN, NO_RUN,
            _("it returned bytes %zu to %zu of the arena, but byte %zu still belongs to %.40s"),
            byte, byte + (size_t)op->size - 1, taken, name_at(state, heap, taken));
    if (byte % ALIGNMENT)
        record_fault(state, FAULT_MISALIGNED, NO_RUN, NO_RUN,
                     _("it returned byte %zu of the arena, which is not a multiple of %d"), byte,
                     ALIGNMENT);
    memset(heap->is_live + byte, true, op->size);
    heap->where[op->block] = where;
    heap->live = (struct round){heap->live.objects + 1, heap->live.bytes + op->size};
    heap->this_round =
        (struct round){heap->this_round.objects + 1, heap->this_round.bytes + op->size};
    heap->largest_served = MAX(heap->largest_served, op->size);
}

/* After a free, holes may rightly lie between objects. So this is judged only before the first. */
static void judge_packing(struct referee_state *state, const struct heap_model *heap,
                          size_t used_pages) {
    uint64_t needed = (heap->live.bytes + HEADER_ALLOWED * heap->live.objects) / PGSIZE;
    if (!heap->has_freed && used_pages > WASTE_ALLOWED * needed + SPARE_PAGES)
        record_fault(
            state, FAULT_WASTE, NO_RUN, NO_RUN,
            _("it holds %zu pages for %" PRIu64 " objects, which have %" PRIu64 " bytes in all"),
            used_pages, heap->live.objects, heap->live.bytes);
}

/* A heap may keep empty pages. It may not go on growing while the same round is repeated. */
static void judge_round(struct referee_state *state, struct heap_model *heap, size_t used_pages) {
    bool is_alike = heap->this_round.objects == heap->last_round.objects &&
                    heap->this_round.bytes == heap->last_round.bytes;
    heap->like_rounds = is_alike ? heap->like_rounds + 1 : 1;
    if (heap->like_rounds <= ROUNDS_TO_SETTLE)
        heap->settled_pages = used_pages;
    else if (used_pages > heap->settled_pages + 2 * (heap->this_round.bytes / PGSIZE) + 8)
        record_fault(state, FAULT_LEAK, NO_RUN, NO_RUN,
                     _("every object has been freed, yet it holds %zu pages after %zu equal "
                       "rounds. It held %zu after %d rounds"),
                     used_pages, heap->like_rounds, heap->settled_pages, ROUNDS_TO_SETTLE);
    heap->last_round = heap->this_round;
    heap->this_round = (struct round){0};
}

static void judge_step(struct referee_state *state, struct heap_model *heap,
                       const struct outcome *outcome) {
    const struct trace *trace = state->trace;
    const struct op *op = &trace->ops[state->op];
    const struct result *result = &outcome->results[state->op];
    size_t used_pages =
        outcome->initial_free_pages - MIN(result->free_pages, outcome->initial_free_pages);
    if (op->kind == OP_KFREE) {
        release(state, heap, op->block);
        if (heap->live.objects == 0 && heap->this_round.objects > 0)
            judge_round(state, heap, used_pages);
    } else if (result->where == NOWHERE) {
        judge_refusal(state, heap, op->size, result->free_pages);
    } else {
        if (state->rules->by_realloc && is_a_realloc(trace->ops, trace->op_count, state->op))
            release(state, heap, op[1].block);
        judge_object(state, heap, op, result->where);
        judge_packing(state, heap, used_pages);
    }
}

static void judge_damage(struct referee_state *state, const struct heap_model *heap,
                         const struct outcome *outcome) {
    const char *name = name_at(state, heap, (size_t)outcome->spoiled_frame);
    if (outcome->object_damage == OBJECT_NOT_ZERO)
        record_fault(state, FAULT_SPOILED, NO_RUN, NO_RUN,
                     _("calloc returned bytes that are not all 0"));
    else if (outcome->object_damage == OBJECT_NOT_COPIED)
        record_fault(state, FAULT_SPOILED, NO_RUN, NO_RUN,
                     _("realloc did not keep the old object's contents"));
    else if (outcome->object_damage == OBJECT_GIVEN_BACK)
        record_fault(state, FAULT_SPOILED, NO_RUN, NO_RUN,
                     _("the page of %.40s had been given back while it was live"), name);
    else if (outcome->object_damage == OBJECT_CHANGED)
        record_fault(state, FAULT_SPOILED, NO_RUN, NO_RUN,
                     _("the contents of %.40s had changed while it was live"), name);
}

static void follow_objects(struct referee_state *state, const struct outcome *outcome) {
    struct heap_model heap = {.is_live = calloc(state->model.span, PGSIZE),
                              .where = calloc(state->trace->block_count + 1, sizeof(int64_t))};
    if (heap.is_live && heap.where) {
        for (size_t block = 0; block < state->trace->block_count; block++)
            heap.where[block] = NOWHERE;
        for (state->op = 0; state->op < outcome->done && !state->fault.kind; state->op++)
            judge_step(state, &heap, outcome);
        judge_damage(state, &heap, outcome);
    } else {
        record_fault(state, FAULT_UNJUDGED, NO_RUN, NO_RUN, _("out of memory"));
    }
    free(heap.is_live);
    free(heap.where);
}

const struct judge heap_judge = {.follow = follow_objects};
