/* Where a heap's objects may lie, and what must become of them. Its size classes and headers are
 * its own affair. */
#include "core/referee/rules.h"

#include <inttypes.h>

enum { ALIGNMENT = 8, PAGES_FOR_ANY_SMALL_OBJECT = 64 };

const char *place_of_byte(size_t byte) {
    return format(_("byte %zu of frame %zu"), byte % PGSIZE, (size_t)PPN(byte));
}

size_t block_on(const struct referee_state *state, const struct heap_model *heap, size_t byte) {
    size_t block = state->trace->block_count - 1;
    while (block > 0 &&
           (heap->objects[block].where < 0 ||
            byte - (size_t)heap->objects[block].where >= state->trace->blocks[block].size))
        block--;
    return block;
}

static uint64_t address_of(const struct heap_model *heap, size_t byte) {
    return heap->outcome->seen->layout.first_byte + byte;
}

static void follow_page_moves(const struct referee_state *state, struct heap_model *heap) {
    heap->largest_denied = 0;
    for (; heap->moves_followed < heap->outcome->page_move_count; heap->moves_followed++) {
        struct page_move move = heap->outcome->page_moves[heap->moves_followed];
        if (move.ops_begun > state->op + 1)
            return;
        if (move.kind == PAGES_DENIED) {
            heap->largest_denied = MAX(heap->largest_denied, move.count);
            continue;
        }
        for (size_t frame = move.frame;
             frame < MIN((size_t)move.frame + move.count, state->model.span); frame++) {
            struct page_record *page = &heap->frames[frame];
            *page = (struct page_record){move.kind == PAGES_TAKEN, move.kind == PAGES_TAKEN
                                                                       ? page->given_back_in
                                                                       : move.ops_begun};
            for (char *byte = heap->bytes + frame * PGSIZE;
                 page->is_held && page->given_back_in && byte < heap->bytes + (frame + 1) * PGSIZE;
                 byte++)
                *byte = *byte == BYTE_LIVE ? BYTE_LIVE : BYTE_UNUSED;
        }
    }
}

static void release(const struct referee_state *state, struct heap_model *heap, size_t block) {
    struct object_record *object = &heap->objects[block];
    if (object->where < 0 || object->freed_in)
        return;
    memset(heap->bytes + object->where, BYTE_FREED, state->trace->blocks[block].size);
    object->freed_in = state->op + 1;
    heap->live.objects--;
    heap->live.bytes -= state->trace->blocks[block].size;
    heap->fewest_live_since = MIN(heap->fewest_live_since, heap->live.objects);
    heap->has_freed = true;
}

/* The count of free pages may be that of the heap's own manager, so a short run needs none. */
static bool has_room_for(const struct referee_state *state, uint64_t size, size_t free_pages) {
    size_t spent_at_most = (state->op + 1) * PAGES_FOR_ANY_SMALL_OBJECT;
    if (state->trace->pages > spent_at_most && size <= LARGEST_SMALL_SIZE)
        free_pages = MAX(free_pages, state->trace->pages - spent_at_most);
    return free_pages > SPARE_PAGES && size / PGSIZE < (free_pages - SPARE_PAGES) / 4;
}

static void judge_refusal(struct referee_state *state, const struct heap_model *heap, uint64_t size,
                          size_t free_pages) {
    bool has_served_it = heap->live.objects == 0 && size == heap->largest_served;
    bool we_had_no_run = heap->largest_denied && heap->largest_denied <= free_pages;
    if (size == 0 || (state->rules->largest && size > state->rules->largest) || we_had_no_run ||
        !(has_served_it || has_room_for(state, size, free_pages)))
        return;
    uint64_t served = state->rules->served ? state->rules->served : LARGEST_SMALL_SIZE;
    enum fault_kind kind = size > served ? FAULT_NO_LARGE_SIZES : FAULT_REFUSED;
    if (heap->largest_denied && !has_served_it)
        record_fault(
            state, kind, NO_RUN, NO_RUN,
            _("it asked for %" PRIu64 " pages, and then returned NULL. %zu pages were free"),
            heap->largest_denied, free_pages);
    else
        record_fault(state, kind, NO_RUN, NO_RUN,
                     _("it returned NULL, with %zu pages free and %" PRIu64 " objects live"),
                     free_pages, heap->live.objects);
}

static void name_the_deed(struct referee_state *state, const char *deed, size_t cause) {
    state->fault.deed = deed;
    state->fault.cause = cause;
}

/* The object starts in the arena, and `frame` is the first of its frames that the heap does not
 * hold. */
static void judge_frame_not_held(struct referee_state *state, const struct heap_model *heap,
                                 struct frame_range object, size_t frame) {
    uint64_t address = address_of(heap, object.first);
    const char *place = place_of_byte(object.first);
    if (frame > PPN(object.first)) {
        record_fault(state, FAULT_OUTSIDE, NO_RUN, object,
                     _("it returned %#" PRIx64 ", %s: it runs %zu bytes past its page"), address,
                     place, end_of(object) - frame * PGSIZE);
        name_the_deed(state, N_("returns an object that runs past its page"), 0);
    } else if (heap->frames[frame].given_back_in) {
        record_fault(state, FAULT_OUTSIDE, NO_RUN, object,
                     _("it returned %#" PRIx64 ", %s: that page was given back in operation %zu"),
                     address, place, heap->frames[frame].given_back_in);
        name_the_deed(state, N_("gives a page back, and the heap goes on using it"),
                      heap->frames[frame].given_back_in);
    } else {
        record_fault(state, FAULT_OUTSIDE, NO_RUN, object,
                     _("it returned %#" PRIx64 ", %s: the heap never took that page"), address,
                     place);
    }
}

static void judge_wild_pointer(struct referee_state *state, const struct heap_model *heap,
                               uint64_t size) {
    const struct layout *layout = &heap->outcome->seen->layout;
    uint64_t address = heap->outcome->wild_pointer, byte = address - layout->first_byte;
    size_t span = state->model.span;
    if (address >= layout->descriptors_start && address < layout->descriptors_end &&
        layout->descriptor_size) {
        record_fault(state, FAULT_OUTSIDE, NO_RUN, NO_RUN,
                     _("it returned %#" PRIx64 ", which is in the struct Page of frame %" PRId64
                       ": you returned the descriptor, not the memory. A page's memory is at "
                       "KADDR(page2pa(page))"),
                     address,
                     (int64_t)(address - layout->first_descriptor) /
                         (int64_t)layout->descriptor_size);
        name_the_deed(state, N_("returns a page's descriptor, not its memory"), 0);
    } else if (address >= layout->variables_start && address < layout->variables_end) {
        record_fault(state, FAULT_OUTSIDE, NO_RUN, NO_RUN,
                     _("it returned %#" PRIx64 ", which is in one of its own variables"), address);
    } else if (byte >= span * PGSIZE) {
        record_fault(state, FAULT_OUTSIDE, NO_RUN, NO_RUN,
                     _("it returned %#" PRIx64 ", but the arena is at %#" PRIx64 " to %#" PRIx64),
                     address, address_of(heap, trace_extent(state->trace).first * PGSIZE),
                     address_of(heap, span * PGSIZE));
    } else if (size > state->trace->pages * PGSIZE) {
        record_fault(state, FAULT_OUTSIDE, NO_RUN, NO_RUN,
                     _("it returned %#" PRIx64 ", although all of memory has fewer than %" PRIu64
                       " bytes. A sum may have overflowed"),
                     address, size);
        name_the_deed(state, N_("accepts a size that cannot be served"), 0);
    } else {
        size_t frame = PPN(byte);
        while (frame < span && heap->frames[frame].is_held)
            frame++;
        judge_frame_not_held(state, heap, (struct frame_range){byte, size}, frame);
    }
}

static void judge_overlap(struct referee_state *state, const struct heap_model *heap,
                          struct frame_range object) {
    const char *taken = memchr(heap->bytes + object.first, BYTE_LIVE, object.count);
    if (!taken)
        return;
    size_t first = (size_t)(taken - heap->bytes), other = block_on(state, heap, first);
    struct frame_range its = {(size_t)heap->objects[other].where, state->trace->blocks[other].size};
    record_fault(state, FAULT_OVERLAP, its, object,
                 _("it returned %#" PRIx64
                   ", %s: it overlaps %.40s by %zu bytes. %.40s has %zu bytes from %s"),
                 address_of(heap, object.first), place_of_byte(object.first),
                 block_name(state->trace, other), MIN(end_of(its), end_of(object)) - first,
                 block_name(state->trace, other), its.count, place_of_byte(its.first));
}

static void judge_object(struct referee_state *state, struct heap_model *heap, const struct op *op,
                         int64_t where) {
    struct frame_range object = {(size_t)where, op->size};
    size_t arena_bytes = state->model.span * PGSIZE;
    if (where < 0 || object.first >= arena_bytes || op->size > arena_bytes - object.first) {
        judge_wild_pointer(state, heap, op->size);
        return;
    }
    judge_overlap(state, heap, object);
    if (object.first % ALIGNMENT)
        record_fault(state, FAULT_MISALIGNED, NO_RUN, object,
                     _("it returned %#" PRIx64 ", %s, which is not a multiple of %d"),
                     address_of(heap, object.first), place_of_byte(object.first), ALIGNMENT);
    memset(heap->bytes + object.first, BYTE_LIVE, op->size);
    heap->objects[op->block].where = where;
    heap->live = (struct amount){heap->live.objects + 1, heap->live.bytes + op->size};
    heap->largest_served = MAX(heap->largest_served, op->size);
}

static size_t pages_held_before(const struct outcome *outcome, size_t op) {
    return outcome->initial_free_pages -
           MIN(free_pages_before(outcome, op), outcome->initial_free_pages);
}

static void judge_step(struct referee_state *state, struct heap_model *heap) {
    const struct trace *trace = state->trace;
    const struct op *op = &trace->ops[state->op];
    const struct result *result = &heap->outcome->results[state->op];
    size_t pages_after = pages_held_before(heap->outcome, state->op + 1);
    follow_page_moves(state, heap);
    if (op->kind == OP_KFREE) {
        if (result->where != NOWHERE) /* after a realloc that failed, the object stays */
            release(state, heap, op->block);
        if (heap->live.objects == 0 && heap->this_round.objects > 0)
            judge_round(state, heap, pages_after);
    } else if (result->where == NOWHERE) {
        judge_refusal(state, heap, op->size, result->free_pages);
    } else {
        if (state->rules->by_realloc && is_a_realloc(trace->ops, trace->op_count, state->op))
            release(state, heap, op[1].block);
        judge_object(state, heap, op, result->where);
        if (!state->fault.kind)
            judge_growth(state, heap, pages_held_before(heap->outcome, state->op), pages_after);
    }
}

static void judge_lost_page(struct referee_state *state, const struct heap_model *heap,
                            size_t block) {
    struct frame_range object = {(size_t)heap->objects[block].where,
                                 state->trace->blocks[block].size};
    size_t frame = PPN(object.first);
    while (frame < PPN(end_of(object) - 1) && heap->frames[frame].is_held)
        frame++;
    record_fault(
        state, FAULT_SPOILED, NO_RUN, object,
        _("%.40s is live at %#" PRIx64 ", %s, but that page was given back in operation %zu"),
        block_name(state->trace, block), address_of(heap, object.first),
        place_of_byte(object.first), heap->frames[frame].given_back_in);
    name_the_deed(state, N_("gives back the page of a live object"),
                  heap->frames[frame].given_back_in);
}

static void judge_damage(struct referee_state *state, const struct heap_model *heap) {
    const struct outcome *outcome = heap->outcome;
    size_t start = (size_t)outcome->spoiled_frame, block = block_on(state, heap, start);
    struct frame_range within = outcome->damaged_bytes,
                       changed = {start + within.first, within.count};
    if (outcome->object_damage == STRAY_WRITE) {
        record_fault(state, FAULT_RESERVED_DESCRIPTOR, NO_RUN, NO_RUN,
                     _("the %s of frame %zu had changed, although the heap never took that frame"),
                     outcome->spoiled_descriptor ? _("descriptor") : _("contents"), start);
    } else if (outcome->object_damage == OBJECT_GIVEN_BACK && heap->objects[block].where >= 0) {
        judge_lost_page(state, heap, block);
    } else if (outcome->object_damage == OBJECT_CHANGED) {
        record_fault(state, FAULT_SPOILED, NO_RUN, changed,
                     _("%.40s is live at %#" PRIx64 ", %s, but its bytes %zu to %zu have changed"),
                     block_name(state->trace, block), address_of(heap, start), place_of_byte(start),
                     within.first, end_of(within) - 1);
    } else {
        record_fault(state, FAULT_SPOILED, NO_RUN, NO_RUN,
                     outcome->object_damage == OBJECT_NOT_ZERO
                         ? _("calloc returned %#" PRIx64 ", whose bytes %zu to %zu are not all 0")
                         : _("realloc returned %#" PRIx64
                             ", whose bytes %zu to %zu are not those of the old object"),
                     address_of(heap, start), within.first, end_of(within) - 1);
        name_the_deed(state, N_("returns an object with the wrong contents"), 0);
    }
}

static void follow_objects(struct referee_state *state, const struct outcome *outcome) {
    struct heap_model heap = {outcome, .bytes = allocate(state->model.span, PGSIZE),
                              .objects =
                                  allocate(state->trace->block_count + 1, sizeof(*heap.objects)),
                              .frames = allocate(state->model.span + 1, sizeof(*heap.frames))};
    for (size_t block = 0; block < state->trace->block_count; block++)
        heap.objects[block].where = NOWHERE;
    for (state->op = 0; state->op < outcome->done && !state->fault.kind; state->op++)
        judge_step(state, &heap);
    if (!state->fault.kind && outcome->object_damage && state->trace->block_count)
        judge_damage(state, &heap);
    discard(heap.bytes);
    discard(heap.objects);
    discard(heap.frames);
}

const struct judge heap_judge = {.follow = follow_objects};
