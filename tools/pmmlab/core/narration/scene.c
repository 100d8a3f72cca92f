/* Gathers all that is ever said or drawn about one step. */
#include "core/narration/narration.h"

#include <inttypes.h>

#include "bits.h"

/* The ledger has these frames as free, but the manager offers none of them. */
static void mark_what_is_not_held(struct holding *holdings, struct free_blocks held) {
    const struct frame_range *block = held.all, *end = held.all + count_of(held.all);
    for_each (one, holdings) {
        while (block < end && block->first + block->count <= one->frames.first)
            block++;
        if (one->owner == OWNER_FREE && (block == end || block->first > one->frames.first))
            one->owner = OWNER_NOT_OFFERED;
    }
}

struct holding *holdings_as_told(const struct narrator *narrator, const struct lab *lab) {
    struct holding *holdings = holdings_of(lab, narrator->starts_free_block);
    if (narrator->held.is_known)
        mark_what_is_not_held(holdings, narrator->held);
    return holdings;
}

static void add_search(struct scene *scene, const struct narrator *narrator) {
    for (size_t i = 0, count = search_event_count(narrator); i < count; i++) {
        const struct lab_event *event = &narrator->events[i];
        struct frame_range hole = {event->frame, event->length};
        if (event->kind == EVENT_SEARCH_STARTED)
            scene->began = event->frame;
        bool is_inside =
            hole.first < narrator->trace->span && hole.count <= narrator->trace->span - hole.first;
        if (event->kind == EVENT_EXAMINED && is_inside &&
            ledger_end_of_free(hole) == hole.first + hole.count)
            PUSH(scene->passed, hole);
    }
}

static void add_answer(struct scene *scene, const struct lab *lab) {
    const struct trace *trace = scene->trace;
    const struct op *op = scene->op;
    if (scene->where < 0 || (has_only_sizes(trace, scene->is_buddy) && op->kind != OP_KMALLOC))
        scene->answer = describe_hole_taken(trace, op, scene->where,
                                            scene->where < 0 ? 0 : frames_left_by(lab, op));
    else
        scene->answer = format("%" PRId64, scene->where);
}

/* Room for all the requests side by side, so that all steps and managers get the same zoom. */
static void foresee_busy_frames(struct narrator *narrator) {
    const struct trace *trace = narrator->trace;
    size_t end = 0;
    for (size_t i = 0; i < trace->range_count; i++)
        end = MAX(end, trace->ranges[i].first);
    for (const struct op *op = trace->ops; op < trace->ops + trace->op_count; op++)
        if (op->kind == OP_ALLOC && op->size && op->size <= trace->pages)
            end = MIN(end + (size_t)bit(log2_ceil(op->size)), trace->span);
    narrator->lowest_busy = trace_extent(trace).first;
    narrator->end_of_busy = end;
}

/* A manager that goes outside that room widens the picture. */
static struct frame_range frames_worth_drawing(struct narrator *narrator,
                                               struct holding *holdings) {
    enum { FEW_FRAMES = 64 };
    size_t first = MIN(narrator->lowest_busy, narrator->rover),
           end = MAX(narrator->end_of_busy, narrator->rover == NO_ROVER ? 0 : narrator->rover);
    for_each (one, holdings)
        if (one->owner != OWNER_FREE && one->owner != OWNER_RESERVED)
            end = MAX(end, one->frames.first + one->frames.count);
    narrator->lowest_busy = first;
    narrator->end_of_busy = end;
    if (first <= FEW_FRAMES || first < end - first) /* little would be gained by leaving it out */
        first = 0;
    size_t busy = end - first, all = narrator->trace->span - first;
    return (struct frame_range){
        first, busy && 2 * busy < all && all > FEW_FRAMES ? busy + busy / 4 + 1 : all};
}

struct scene scene_of(struct narrator *narrator, const struct lab *lab) {
    const struct trace *trace = narrator->trace;
    size_t done = (size_t)lab->job->done;
    struct scene scene = {.trace = trace,
                          .step = narrator->steps_told - 1,
                          .words = format("%s", buffer_text(&narrator->words)),
                          .holdings = holdings_as_told(narrator, lab),
                          .is_buddy = narrator->is_buddy,
                          .is_assumed = !narrator->hears_events && !narrator->held.is_known,
                          .began = NO_ROVER,
                          .rover = narrator->rover,
                          .heap = narrator->heap};
    if (done == 0)
        foresee_busy_frames(narrator);
    scene.shown = frames_worth_drawing(narrator, scene.holdings);
    scene.free_list = narrator->held.is_known ? (struct free_list){COPY(narrator->held.all), false}
                                              : free_list_of(scene.holdings);
    if (scene.is_buddy && !trace->has_bytes && !scene.is_assumed)
        scene.tree = grow_buddy_tree(narrator->top_blocks, scene.holdings);
    if (done == 0)
        return scene;
    scene.where = lab->results[done - 1].where;
    for (scene.op = &trace->ops[done - 1]; scene.op->continues;)
        scene.op--;
    if (op_allocates(scene.op))
        add_answer(&scene, lab);
    if (op_allocates(scene.op) && scene.op->kind != OP_KMALLOC) /* a heap's search is not told */
        add_search(&scene, narrator);
    return scene;
}

const char *free_list_of_scene(const struct scene *scene, const char *line_break) {
    return free_list_in_words(scene->free_list.all, scene->trace, scene->is_buddy, line_break);
}

bool story_see(const struct lab *lab, void *argument) {
    struct story *story = argument;
    if (narrate(&story->narrator, lab))
        PUSH(story->scenes, scene_of(&story->narrator, lab));
    return true;
}

const char *title_of_run(const struct narrator *narrator, const char *manager) {
    static const char *const classics[] = {N_("first_fit"), N_("next_fit"), N_("best_fit"),
                                           N_("worst_fit"), N_("buddy")};
    const char *heap = narrator->heap.name;
    for (size_t i = 0; i < LENGTH(classics); i++)
        manager = strcmp(manager, classics[i]) == 0 ? _(classics[i]) : manager;
    return heap ? format(_("the heap %s, on pages from %s"), heap, manager) : manager;
}
