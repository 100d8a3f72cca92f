/* Records a step of an exercise: what changed in memory, the search, and the narrator's words. */
#include "core/page/page.h"

static bool are_alike(const struct holding *a, const struct holding *b) {
    return a->frames.first == b->frames.first && a->frames.count == b->frames.count &&
           a->owner == b->owner;
}

/* A step changes little, so only that is written: the arguments of JavaScript's splice(). */
static void add_change(struct buffer *json, struct holdings before, struct holdings after) {
    size_t fewest = MIN(before.count, after.count), head = 0, tail = 0;
    while (head < fewest && are_alike(&before.all[head], &after.all[head]))
        head++;
    while (head + tail < fewest &&
           are_alike(&before.all[before.count - 1 - tail], &after.all[after.count - 1 - tail]))
        tail++;
    buffer_add(json, ",\"change\":[%zu,%zu,[", head, before.count - head - tail);
    for (size_t i = head; i < after.count - tail; i++)
        buffer_add(json, "%s[%zu,%zu,%d]", i > head ? "," : "", after.all[i].frames.first,
                   after.all[i].frames.count, (int)after.all[i].owner);
    buffer_add(json, "]]");
}

/* Of a long search, only the stretch of memory that it went through is kept. */
static void add_search(struct buffer *json, const struct narrator *narrator) {
    enum { MOST_HOLES_MARKED = 40 };
    size_t count = search_event_count(narrator), lowest = SIZE_MAX, end = 0;
    buffer_add(json, ",\"searched\":[");
    for (const struct lab_event *event = narrator->events;
         count && event < narrator->events + count; event++) {
        if (event->kind != EVENT_EXAMINED)
            continue;
        if (count <= MOST_HOLES_MARKED)
            buffer_add(json, "%s[%zu,%zu]", end ? "," : "", event->frame, event->length);
        lowest = MIN(lowest, event->frame);
        end = MAX(end, event->frame + event->length);
    }
    if (count > MOST_HOLES_MARKED && end)
        buffer_add(json, "[%zu,%zu]", lowest, end - lowest);
    buffer_add(json, "]");
    if (count && narrator->events[0].kind == EVENT_SEARCH_STARTED)
        buffer_add(json, ",\"began\":%zu", narrator->events[0].frame);
}

/* The free blocks' first frames, in the order of the manager's lists, unless that is by address. */
static void add_list_order(struct recorder *recorder, struct holdings holdings) {
    enum { MOST_ORDERED = 300 };
    struct free_list list = free_list_of(holdings);
    bool is_told = list.is_own_order && list.count <= MOST_ORDERED, is_by_address = true;
    for (size_t i = 1; i < list.count; i++)
        is_by_address &= list.all[i - 1].first < list.all[i].first;
    if (!is_told && !(list.is_own_order && is_by_address))
        add_json_truth(&recorder->steps, "listIsUnknown", true);
    if (is_told && !is_by_address) {
        buffer_add(&recorder->steps, ",\"list\":[");
        for (size_t i = 0; i < list.count; i++)
            buffer_add(&recorder->steps, "%s%zu", i ? "," : "", list.all[i].first);
        buffer_add(&recorder->steps, "]");
    }
    discard(list.all);
}

static void add_area(struct buffer *json, const struct trace *trace, const struct heap_area *area) {
    struct buffer words = {0};
    add_title_of_area(&words, area);
    add_json_comma(json);
    buffer_add(json, "[");
    add_json_string(json, buffer_text(&words));
    for (const struct heap_part *part = area->parts; part < area->parts + area->part_count;
         part++) {
        words.length = 0;
        add_label_of_part(&words, trace, (struct heap_place){area, part});
        buffer_add(json, ",[%d,", (int)owner_of_part(part));
        add_json_string(json, buffer_text(&words));
        buffer_add(json, "]");
    }
    buffer_add(json, "]");
    buffer_destroy(&words);
}

static void add_heap(struct buffer *json, const struct trace *trace,
                     const struct heap_picture *heap) {
    buffer_add(json, ",\"heap\":[");
    for (size_t i = 0; i < heap->count; i++)
        add_area(json, trace, &heap->areas[i]);
    buffer_add(json, "]");
}

void record_step(struct recorder *recorder, const struct lab *lab) {
    struct narrator *narrator = &recorder->narrator;
    struct buffer *json = &recorder->steps;
    size_t done = (size_t)lab->job->done;
    const char *words = narrate(narrator, lab);
    if (op_continues(recorder->trace, done))
        return;
    struct holdings holdings = holdings_of(lab, narrator->starts_free_block);
    add_json_comma(json);
    buffer_add(json, "{\"where\":%lld", (long long)(done ? lab->results[done - 1].where : NOWHERE));
    add_json_text(json, "words", words);
    add_change(json, recorder->last_holdings, holdings);
    if (done && op_allocates(&lab->ops[done - 1]))
        add_search(json, narrator);
    add_list_order(recorder, holdings);
    if (recorder->trace->has_bytes)
        add_heap(json, recorder->trace, &narrator->heap);
    if (narrator->rover != NO_ROVER)
        buffer_add(json, ",\"rover\":%zu", narrator->rover);
    buffer_add(json, "}");
    discard(recorder->last_holdings.all);
    recorder->last_holdings = holdings;
}
