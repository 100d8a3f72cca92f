/* Listens to the events, and keeps from them where the manager's free blocks start. */
#include "core/narration/narration.h"

static void follow_blocks(struct narrator *narrator, struct lab_event event) {
    size_t span = narrator->trace->span;
    if (event.frame > span || event.length > span - event.frame)
        return; /* a manager that is still being written may say anything */
    bool *starts = narrator->starts_free_block + event.frame;
    if (event.kind == EVENT_FREED) {
        memset(starts, false, event.length);
        starts[0] = starts[event.length] = true;
        narrator->hears_events = true;
        free_blocks_destroy(&narrator->held); /* it was asked while it had nothing to report */
    } else if (event.kind == EVENT_SPLIT || event.kind == EVENT_MERGED) {
        starts[event.length] = event.kind == EVENT_SPLIT;
    } else if (event.kind == EVENT_ROVER_MOVED) {
        narrator->rover = event.frame;
    }
}

static void forget_told_events(struct narrator *narrator) {
    if (narrator->told)
        keep_first(narrator->events, 0);
    narrator->told = false;
}

/* Holes that have only numbers are searched from the one that the rover is in or before. After the
 * last, that is the first. */
static size_t place_of_rover(const struct trace *trace, size_t frame) {
    size_t number = range_number(trace, frame);
    return number > trace->range_count ? 0 : MAX(frame, trace->ranges[number - 1].first);
}

static void hear(struct lab_event event, void *argument) {
    struct narrator *narrator = argument;
    if ((event.kind == EVENT_ROVER_MOVED || event.kind == EVENT_SEARCH_STARTED) &&
        narrator->trace->has_spacers)
        event.frame = place_of_rover(narrator->trace, event.frame);
    forget_told_events(narrator);
    follow_blocks(narrator, event);
    bool is_bookkeeping =
        count_of(narrator->events) && LAST(narrator->events).kind == EVENT_PARTITION_TAKEN;
    if (narrator->has_begun && !is_bookkeeping)
        PUSH(narrator->events, event);
}

void narrator_start(struct narrator *narrator, const struct trace *trace, const struct asker *asker,
                    bool is_buddy) {
    *narrator = (struct narrator){.trace = trace,
                                  .asker = asker,
                                  .is_buddy = is_buddy,
                                  .starts_free_block = allocate(trace->span + 1, sizeof(bool)),
                                  .rover = NO_ROVER};
    buffer_add(&narrator->words, "%s", ""); /* so that it lies in this pool, and not in a step's */
    lab_listen(hear, narrator);
}

void stop_narration(void) {
    lab_listen(NULL, NULL);
}

size_t search_event_count(const struct narrator *narrator) {
    size_t count = 0;
    while (count < count_of(narrator->events) && narrator->events[count].kind != EVENT_SPLIT)
        count++;
    return count;
}

struct frame_range next_free_block(const struct narrator *narrator, size_t from) {
    size_t span = narrator->trace->span;
    while (from < span && !frame_is_free(from))
        from++;
    if (from >= span)
        return (struct frame_range){span, 0};
    return (struct frame_range){from,
                                end_of_free_block(from, span, narrator->starts_free_block) - from};
}

static void ask_what_it_holds(struct narrator *narrator, size_t steps) {
    size_t span = narrator->trace->span;
    free_blocks_destroy(&narrator->held);
    narrator->held = narrator->asker->ask(narrator->asker, steps);
    memset(narrator->starts_free_block, false, span + 1);
    for_each (block, narrator->held.all) {
        narrator->starts_free_block[MIN(block->first, span)] = true;
        narrator->starts_free_block[MIN(block->first + block->count, span)] = true;
    }
}

bool narrate(struct narrator *narrator, const struct lab *lab) {
    forget_told_events(narrator);
    if (lab->job->done == 0 || !op_continues(narrator->trace, (size_t)lab->job->done - 1))
        narrator->words.length = 0;
    else
        buffer_add(&narrator->words, " ");
    if (!narrator->hears_events && narrator->asker)
        ask_what_it_holds(narrator, lab->job->done);
    if (narrator->trace->has_bytes && is_exercise(narrator->trace)) {
        narrator->heap_before = narrator->heap;
        narrator->heap = picture_of_heap(lab);
    }
    if (lab->job->done == 0) {
        narrator->is_buddy |= pmm_manager->block_size != NULL;
        narrator->top_blocks = top_blocks_of(narrator->trace, holdings_as_told(narrator, lab));
    }
    struct pool *pool = pool_open();
    write_sentences(narrator, lab);
    pool_close(pool);
    narrator->told = narrator->has_begun = true;
    bool ends_a_step = !op_continues(narrator->trace, (size_t)lab->job->done);
    narrator->steps_told += ends_a_step;
    return ends_a_step;
}
