/* Each sentence stands for events, in their order, or for one of the manager's answers. */
#include "core/narration/narration.h"

#include <inttypes.h>

/* One operation, and what came of it. */
struct step {
    struct narrator *narrator;
    const struct op *op;
    const char *name, *unit;
    int64_t where;
    size_t free_before, free_after;
    bool is_buddy; /* the manager rounds its requests */
};

PRINTF_LIKE(2) static void say(const struct step *step, const char *format, ...) {
    va_list args;
    va_start(args, format);
    buffer_add_list(&step->narrator->words, format, args);
    va_end(args);
}

static size_t count_events(const struct step *step, enum event_kind kind, size_t from) {
    size_t count = 0;
    for (size_t i = from; i < count_of(step->narrator->events); i++)
        count += step->narrator->events[i].kind == kind;
    return count;
}

static const struct lab_event *first_event(const struct step *step, enum event_kind kind) {
    for_each (event, step->narrator->events)
        if (event->kind == kind)
            return event;
    return NULL;
}

struct block_tally {
    size_t count, largest;
};

static struct block_tally count_free_blocks(const struct narrator *narrator) {
    struct block_tally blocks = {0};
    for (struct frame_range block = next_free_block(narrator, 0); block.count;
         block = next_free_block(narrator, block.first + block.count)) {
        blocks.count++;
        blocks.largest = MAX(blocks.largest, block.count);
    }
    return blocks;
}

static const char *word_for_block(const struct step *step, size_t count) {
    if (step->is_buddy)
        return P_("free block", "free blocks", count);
    if (step->narrator->trace->has_partitions)
        return P_("partition", "partitions", count);
    return P_("hole", "holes", count);
}

static bool goes_by_number(const struct step *step) {
    return has_only_sizes(step->narrator->trace, step->is_buddy);
}

static const char *hole_at(const struct step *step, size_t frame) {
    return name_of_range(step->narrator->trace, frame);
}

/* `holes` were examined one after another. */
static void tell_holes_examined(const struct step *step, const struct lab_event *holes,
                                size_t count) {
    size_t fitting = 0;
    for (size_t i = 0; i < count; i++)
        fitting += holes[i].length >= step->op->size;
    if (fitting == 1 && (int64_t)holes[count - 1].frame == step->where) { /* it stopped there */
        count--;
        fitting--;
    }
    const char **sizes = NULL;
    for (size_t i = 0; i < count; i++)
        PUSH(sizes,
             format(fitting && holes[i].length < step->op->size ? _("%zu%s (too small)") : "%zu%s",
                    holes[i].length, step->unit));
    if (fitting)
        say(step, _("It looks at %s. "), list_in_words(sizes, SHORT_LIST));
    else if (count)
        say(step,
            P_("It passes over %s, which is too small. ",
               "It passes over %s, which are too small. ", count),
            list_in_words(sizes, SHORT_LIST));
}

static void tell_search(const struct step *step) {
    const struct lab_event *events = step->narrator->events;
    size_t end = search_event_count(step->narrator);
    for (size_t i = 0, run; i < end; i += MAX(run, 1)) {
        for (run = 0; i + run < end && events[i + run].kind == EVENT_EXAMINED;)
            run++;
        if (run > 0)
            tell_holes_examined(step, events + i, run);
        else if (events[i].kind == EVENT_SEARCH_STARTED && goes_by_number(step))
            say(step, _("The search resumes at %s. "), hole_at(step, events[i].frame));
        else if (events[i].kind == EVENT_SEARCH_STARTED)
            say(step,
                i + 1 < end && events[i + 1].kind == EVENT_EXAMINED &&
                        events[i + 1].frame < events[i].frame
                    ? _("The search resumes at frame %zu, which is inside a hole, so it tries that "
                        "hole from its start. ")
                    : _("The search resumes at frame %zu. "),
                events[i].frame);
        else if (events[i].kind == EVENT_WRAPPED && events[0].frame > 0)
            say(step, _("Nothing from there on fits, so it wraps to the start. "));
    }
}

static void tell_failure(const struct step *step, size_t size) {
    struct block_tally blocks = count_free_blocks(step->narrator);
    const char *unit = step->unit;
    if (size > 0 && blocks.largest >= size)
        say(step, _("The request fails, although there is a %s of %zu%s. "),
            word_for_block(step, 1), blocks.largest, unit);
    else if (step->free_before < step->op->size || blocks.count == 0)
        say(step, _("The request fails, because the free memory is only %zu%s in all. "),
            step->free_before, unit);
    else
        say(step,
            _("The request fails. The free memory is %zu%s, but it lies in %zu %s, and the largest "
              "is %zu%s. "),
            step->free_before, unit, blocks.count, word_for_block(step, blocks.count),
            blocks.largest, unit);
    if (step->is_buddy)
        remark_on_alignment(&step->narrator->words, step->narrator->trace, size);
}

static void tell_halvings(const struct step *step) {
    const char **halves = NULL;
    for_each (split, step->narrator->events)
        if (split->kind == EVENT_SPLIT)
            PUSH(halves, format("%zu%s", split->length, step->unit));
    say(step,
        P_("It halves that, into two of %s. %s gets the one at %" PRId64 ". ",
           "It halves that again and again, to %s. %s gets the one at %" PRId64 ". ",
           count_of(halves)),
        list_in_words(halves, SHORT_LIST), step->name, step->where);
}

static void tell_taking(const struct step *step, size_t size) {
    const struct lab_event *split = first_event(step, EVENT_SPLIT);
    size_t whole = split ? split->length + split->other : size;
    if (goes_by_number(step))
        say(step, _("It takes %s, the %zu%s one. "), hole_at(step, (size_t)step->where), whole,
            step->unit);
    else
        say(step, _("It takes the %s of %zu%s at %zu. "), word_for_block(step, 1), whole,
            step->unit, split ? split->frame : (size_t)step->where);
    if (!split && step->is_buddy)
        say(step, _("That block needs no split. "));
    else if (!split)
        say(step, _("%s fills it exactly. "), step->name);
    else if (step->is_buddy)
        tell_halvings(step);
    else if (step->narrator->trace->has_partitions)
        say(step, _("A partition is never split, so %zu%s inside it goes unused. "), whole - size,
            step->unit);
    else
        say(step, _("The hole is split: %s gets %zu%s and %zu%s stays free. "), step->name, size,
            step->unit, whole - size, step->unit);
}

static void tell_list_walk(const struct step *step, size_t from) {
    size_t count = count_events(step, EVENT_EXAMINED, from);
    if (count)
        say(step,
            P_("To keep its list in order, it takes %zu step along it. ",
               "To keep its list in order, it takes %zu steps along it. ", count),
            count);
}

static void tell_rover(const struct step *step) {
    size_t rover = step->narrator->rover;
    if (first_event(step, EVENT_ROVER_MOVED) && goes_by_number(step))
        say(step, _("The next search will start at %s. "), hole_at(step, rover));
    else if (first_event(step, EVENT_ROVER_MOVED))
        say(step,
            rover == step->narrator->trace->span
                ? _("The next search will start at frame %zu, the end of memory. ")
                : _("The next search will start at frame %zu. "),
            rover);
}

static void tell_alloc(const struct step *step) {
    size_t size = pmm_block_size(size_of_request(step->op));
    uint32_t raised_by = step->narrator->trace->blocks[step->op->block].raised_by;
    if (raised_by)
        say(step, _("%" PRIu64 "%s is raised to the smallest block, %" PRIu64 "%s. "),
            step->op->size - raised_by, step->unit, step->op->size, step->unit);
    if (size > step->op->size)
        say(step, _("It rounds %" PRIu64 "%s up to %zu%s. "), step->op->size, step->unit, size,
            step->unit);
    const struct lab_event *broken = first_event(step, EVENT_REGION_BROKEN);
    if (step->is_buddy && first_event(step, EVENT_MERGED))
        say(step, _("It finds no room, so it first merges the blocks that were waiting. "));
    if (broken)
        say(step, broken->other
                      ? _("No region for pinned blocks has room, so it breaks a whole one. ")
                      : _("No region for movable blocks has room, so it breaks a whole one. "));
    tell_search(step);
    if (step->where < 0)
        tell_failure(step, size);
    else
        tell_taking(step, size);
    tell_rover(step);
    tell_list_walk(step, search_event_count(step->narrator));
}

/* Returns the merged block. */
static struct frame_range tell_merges(const struct step *step, struct frame_range block) {
    const char **others = NULL;
    for_each (merge, step->narrator->events) {
        if (merge->kind != EVENT_MERGED)
            continue;
        bool is_below = merge->frame < block.first;
        size_t length = is_below ? merge->length : merge->other;
        size_t frame = is_below ? merge->frame : merge->frame + merge->length;
        block = (struct frame_range){merge->frame, merge->length + merge->other};
        if (step->is_buddy)
            PUSH(others, format(_("%zu%s at %zu"), length, step->unit, frame));
        else
            PUSH(others, format(is_below ? _("the %zu%s below") : _("the %zu%s above"), length,
                                step->unit));
    }
    if (others)
        say(step,
            step->is_buddy ? P_("That merges with its buddy of %s, into a block of %zu%s. ",
                                "That merges with its buddies of %s, into a block of %zu%s. ",
                                count_of(others))
                           : _("That merges with %s, into a hole of %zu%s. "),
            list_in_words(others, SHORT_LIST), block.count, step->unit);
    return block;
}

static void tell_free(const struct step *step, const struct lab_event *freed) {
    if (goes_by_number(step))
        say(step, _("It frees %zu%s in %s. "), freed->length, step->unit,
            hole_at(step, freed->frame));
    else
        say(step,
            step->is_buddy ? _("It frees the block of %zu%s at %zu. ")
                           : _("It frees %zu%s at %zu. "),
            freed->length, step->unit, freed->frame);
    struct frame_range block = tell_merges(step, (struct frame_range){freed->frame, freed->length});
    const char *result = block.count > freed->length ? _("merging stops") : _("nothing merges");
    const struct lab_event *last = first_event(step, EVENT_BUDDY_NOT_FREE);
    size_t span = step->narrator->trace->span, end = block.first + block.count;
    bool touches_free_memory =
        (block.first > 0 && frame_is_free(block.first - 1)) || (end < span && frame_is_free(end));
    if (step->narrator->trace->has_partitions)
        say(step, _("Partitions never merge. "));
    else if (first_event(step, EVENT_KEPT_UNMERGED))
        say(step, _("It waits there, unmerged, for the next request of its size. "));
    else if (last && (last->other >= span || last->length > span - last->other))
        say(step, _("Its buddy would reach outside memory, so %s. "), result);
    else if (last)
        say(step, _("Its buddy at %zu is not wholly free, so %s. "), last->other, result);
    else if (touches_free_memory)
        say(step, _("Free memory touches it, but %s. "), result);
    else if (block.count == freed->length)
        say(step, _("No hole touches it, so nothing merges. "));
    tell_list_walk(step, 0);
}

static void tell_answer(const struct step *step) {
    struct frame_range block = {(size_t)step->where, (size_t)step->op->size};
    if (step->op->kind == OP_FREE)
        say(step, _("It is given back %s. "),
            size_and_place(step->narrator->trace, block, step->is_buddy));
    else if (step->where >= 0 && goes_by_number(step))
        say(step, _("It puts %s into %s. "), step->name, hole_at(step, block.first));
    else if (step->where >= 0)
        say(step, _("It returns frame %" PRId64 " for %s. "), step->where, step->name);
    else
        say(step, _("It returns NULL. "));
    say(step, _("It then counts %zu%s as free. "), step->free_after, step->unit);
}

static void tell_heap(const struct step *step) {
    if (step->where < 0)
        say(step, _("The request fails, because the heap has no room for it, and gets no pages for "
                    "it. "));
    else
        tell_heap_step(&step->narrator->words, step->name, step->op, (uint64_t)step->where,
                       &step->narrator->heap_before, &step->narrator->heap);
    size_t before = step->free_before, after = step->free_after;
    if (after < before)
        say(step,
            P_("It takes %zu page from the manager. ", "It takes %zu pages from the manager. ",
               before - after),
            before - after);
    if (after > before)
        say(step,
            P_("It returns %zu page to the manager. ", "It returns %zu pages to the manager. ",
               after - before),
            after - before);
}

static void tell_start(const struct step *step) {
    size_t count = count_free_blocks(step->narrator).count;
    if (step->is_buddy && step->narrator->trace->has_spacers)
        say(step, "%s ", remark_on_assumed_addresses());
    if (step->narrator->hears_events || step->narrator->trace->range_count == 0)
        say(step, _("The manager starts with %zu %s. "), count, word_for_block(step, count));
    else
        say(step,
            _("The manager starts by counting %zu%s as free. Only its answers can be seen, not how "
              "it finds them. "),
            step->free_after, step->unit);
}

static void tell_compaction(const struct step *step) {
    const struct trace *trace = step->narrator->trace;
    size_t holes = count_free_blocks(step->narrator).count;
    say(step, _("Compaction moves %" PRId64 "%s. "), step->where,
        *step->unit ? step->unit : P_(" frame", " frames", (uint64_t)step->where));
    tell_rover(step);
    if (holes > 1 && !step->is_buddy && trace_extent(trace).count > trace->pages)
        say(step, _("%zu holes are left, because what lies between them cannot move. "), holes);
}

static void tell_operation(const struct step *step) {
    const struct lab_event *freed = first_event(step, EVENT_FREED);
    enum op_kind kind = step->op->kind;
    if (kind == OP_COMPACT)
        tell_compaction(step);
    else if (kind == OP_RETRY && step->where >= 0 && step->free_after == step->free_before)
        say(step, _("%s already has its place, so nothing happens. "), step->name);
    else if (!op_allocates(step->op) && step->where < 0)
        say(step, _("%s was never placed, so there is nothing to free. "), step->name);
    else if (step->op->size == 0 && step->where < 0)
        say(step, _("The request fails, because it asks for nothing. "));
    else if (kind == OP_KMALLOC || kind == OP_KFREE)
        tell_heap(step);
    else if (op_allocates(step->op) && step->narrator->hears_events)
        tell_alloc(step);
    else if (kind == OP_FREE && freed)
        tell_free(step, freed);
    else
        tell_answer(step);
}

/* `sentence` has a %s for the list. */
static void tell_blocks(const struct step *step, const char *sentence,
                        const struct free_blocks *blocks) {
    const char **list = NULL;
    for_each (block, blocks->all)
        PUSH(list, size_and_place(step->narrator->trace, *block, step->is_buddy));
    say(step, sentence, list ? list_in_words(list, SHORT_LIST) : _("nothing"));
}

static void tell_what_it_holds(const struct step *step) {
    const struct narrator *narrator = step->narrator;
    if (!narrator->held.is_known) {
        say(step, _("It fails when it is asked what it holds, so the holes drawn are those it "
                    "should have. "));
        return;
    }
    tell_blocks(step, _("It can hand out %s. "), &narrator->held);
    struct free_blocks expected =
        free_blocks_expected(&narrator->held, narrator->trace, NULL, step->is_buddy);
    if (expected.is_known)
        tell_blocks(step, _("It should have %s. "), &expected);
    free_blocks_destroy(&expected);
}

static size_t free_count_after(const struct lab *lab, size_t steps) {
    return steps ? lab->results[steps - 1].free_pages : lab->job->initial_free_pages;
}

void write_sentences(struct narrator *narrator, const struct lab *lab) {
    size_t done = lab->job->done;
    struct step step = {.narrator = narrator,
                        .unit = narrator->trace->unit,
                        .free_after = free_count_after(lab, done),
                        .is_buddy = narrator->is_buddy};
    if (done == 0) {
        tell_start(&step);
    } else {
        step.op = &lab->ops[done - 1];
        step.name = step.op->kind == OP_COMPACT ? "" : block_name(narrator->trace, step.op->block);
        step.where = lab->results[done - 1].where;
        step.free_before = free_count_after(lab, done - 1);
        tell_operation(&step);
    }
    if (!narrator->hears_events && narrator->asker && !narrator->trace->has_bytes)
        tell_what_it_holds(&step);
    buffer_trim(&narrator->words);
}
