/* A heap may keep spare pages, and take them in any portions. It must not take more while memory
 * that it has would do. */
#include "core/referee/rules.h"

#include <inttypes.h>

enum {
    HEADER_ALLOWED = 32, /* bytes an object, when packing is judged */
    WASTE_ALLOWED = 3,   /* times what the objects and those headers need */
    ROUNDS_TO_SETTLE = 3,
    SLOTS_HELD_BACK = 16, /* a heap may wait before it uses so many again, or two pages of them */
    WIDEST_HEADER = 128,  /* freed objects that are further apart may not be neighbours */
    MOST_PAGES_SEARCHED = 1024,
};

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

static struct frame_range bytes_of(const struct referee_state *state, const struct heap_model *heap,
                                   size_t block) {
    return (struct frame_range){(size_t)heap->objects[block].where,
                                state->trace->blocks[block].size};
}

/* The object that was freed first, of those whose place is still unused; or the count of blocks. */
static size_t oldest_unused(const struct referee_state *state, const struct heap_model *heap) {
    size_t count = state->trace->block_count, oldest = count;
    for (size_t block = 0; block < count; block++) {
        struct object_record object = heap->objects[block];
        if (object.freed_in && heap->bytes[object.where] == BYTE_FREED &&
            (oldest == count || object.freed_in < heap->objects[oldest].freed_in))
            oldest = block;
    }
    return oldest;
}

/* All objects have one size, so each freed one has left room for another. A good fit may miss a
 * hole that only just fits, so half of them may stay unused. */
static void judge_refill(struct referee_state *state, const struct heap_model *heap,
                         uint64_t size) {
    uint64_t unused = heap->most_live - MIN(heap->live.objects - 1, heap->most_live);
    uint64_t freed = heap->most_live - heap->fewest_live_since;
    if (unused <= freed / 2 || unused <= SLOTS_HELD_BACK || unused * size <= 2UL * PGSIZE)
        return;
    size_t block = oldest_unused(state, heap);
    if (block < state->trace->block_count &&
        record_fault(state, FAULT_NO_REFILL, NO_RUN, bytes_of(state, heap, block),
                     _("it took more pages, although %" PRIu64 " freed objects of this size have "
                       "left room in the pages that it holds. One is %.40s, at %s"),
                     unused, block_name(state->trace, block),
                     place_of_byte((size_t)heap->objects[block].where)))
        state->fault.cause = heap->objects[block].freed_in;
}

/* Freed objects that lie side by side, and span so many bytes. Its count is 0 if there are none. */
static struct frame_range freed_run(const struct referee_state *state,
                                    const struct heap_model *heap, size_t span) {
    struct frame_range run = {0};
    for (size_t frame = 0; frame < state->model.span; frame++) {
        for (size_t byte = frame * PGSIZE; heap->frames[frame].is_held && PPN(byte) == frame;
             byte++) {
            if (heap->bytes[byte] == BYTE_LIVE)
                run.count = 0;
            if (heap->bytes[byte] != BYTE_FREED)
                continue;
            if (run.count == 0 || byte - end_of(run) > WIDEST_HEADER)
                run.first = byte;
            run.count = byte + 1 - run.first;
            if (run.count >= span)
                return run;
        }
    }
    return NO_RUN;
}

static bool are_of_one_zone(const struct frame_range *ends, uint64_t size, uint64_t other) {
    for_each (end, ends)
        if (MIN(size, other) < end_of(*end) && MAX(size, other) > end->first)
            return false;
    return true;
}

/* With twice the size, a chunk's end within the run, or a good fit's rounding, is no excuse. */
static void judge_merging(struct referee_state *state, const struct heap_model *heap,
                          uint64_t size) {
    struct frame_range run = freed_run(state, heap, 2 * (size + WIDEST_HEADER));
    if (run.count == 0)
        return;
    size_t low = block_on(state, heap, run.first), high = block_on(state, heap, end_of(run) - 1);
    size_t low_freed = heap->objects[low].freed_in, high_freed = heap->objects[high].freed_in;
    if (low != high &&
        are_of_one_zone(state->rules->zone_ends, state->trace->blocks[low].size, size) &&
        record_fault(state, FAULT_NOT_MERGED, NO_RUN, run,
                     _("it took more pages, although the freed objects from %.40s to %.40s lie "
                       "side by side, over %zu bytes from %s. The %s one was freed last"),
                     block_name(state->trace, low), block_name(state->trace, high), run.count,
                     place_of_byte(run.first), high_freed > low_freed ? _("higher") : _("lower")))
        state->fault.cause = MAX(low_freed, high_freed);
}

static bool is_judged(const struct referee_state *state, enum fault_kind kind) {
    return !(state->rules->overlooked & FAULT_BIT(kind));
}

void judge_growth(struct referee_state *state, struct heap_model *heap, size_t pages_before,
                  size_t pages_after) {
    uint64_t size = state->trace->ops[state->op].size;
    heap->this_round = (struct amount){heap->this_round.objects + 1, heap->this_round.bytes + size};
    heap->has_several_sizes |= size != state->trace->blocks[0].size;
    judge_packing(state, heap, pages_after);
    bool has_grown = pages_after > pages_before && heap->has_freed;
    if (has_grown && !heap->has_several_sizes && pages_before >= heap->most_pages)
        judge_refill(state, heap, size);
    if (has_grown && state->rules->policy == POLICY_LIST_MALLOC &&
        is_judged(state, FAULT_NOT_MERGED) && size <= LARGEST_SMALL_SIZE &&
        pages_after <= MOST_PAGES_SEARCHED)
        judge_merging(state, heap, size);
    if (heap->live.objects >= heap->most_live)
        heap->most_live = heap->fewest_live_since = heap->live.objects;
    heap->most_pages = MAX(heap->most_pages, pages_after);
}

/* A heap may keep empty pages. It may not go on growing while the same round is repeated. */
void judge_round(struct referee_state *state, struct heap_model *heap, size_t used_pages) {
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
    heap->this_round = (struct amount){0};
}
