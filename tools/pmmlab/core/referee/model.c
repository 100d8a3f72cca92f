/* The model's arrays, and finding the holes in them. */
#include "core/referee/referee.h"

void model_set_owner(struct model *model, struct frame_range run, int32_t owner) {
    memset(model->is_free + run.first, owner == OWNER_FREE, run.count);
    for (size_t frame = run.first; frame < end_of(run); frame++)
        model->owner[frame] = owner;
}

struct model model_of(const struct trace *trace) {
    size_t span = trace->span;
    struct model model = {span, allocate(span, 1), allocate(span, 1), allocate(span, 1),
                          allocate(span, sizeof(int32_t))};
    model_set_owner(&model, (struct frame_range){0, span}, OWNER_RESERVED);
    for (size_t i = 0; i < trace->range_count; i++)
        model_set_owner(&model, trace->ranges[i], OWNER_FREE);
    for (size_t i = 0; i < trace->range_count; i++) {
        size_t first = trace->ranges[i].first;
        model.is_seam[first] = (char)(first > 0 && model.is_free[first - 1]);
    }
    return model;
}

void model_destroy(struct model *model) {
    discard(model->is_free);
    discard(model->is_seam);
    discard(model->is_tail);
    discard(model->owner);
    *model = (struct model){0};
}

size_t find_flag(const char *flags, struct frame_range run, bool value) {
    const char *found = memchr(flags + run.first, value, run.count);
    return found ? (size_t)(found - flags) : NO_FRAME;
}

struct frame_range model_next_hole(const struct model *model, size_t from) {
    size_t first = find_flag(model->is_free, (struct frame_range){from, model->span - from}, true);
    if (first == NO_FRAME)
        return (struct frame_range){model->span, 0};
    size_t end = find_flag(model->is_free, (struct frame_range){first, model->span - first}, false);
    return (struct frame_range){first, MIN(end, model->span) - first};
}
