/* Gives the columns to the part of memory in which something happens. */
#include "view/view.h"

/* Keeps them in order. False if there is no room for another. */
static bool add_edge(struct scale *scale, size_t frame) {
    size_t place = 0;
    while (place < scale->edge_count && scale->edges[place] < frame)
        place++;
    if (place < scale->edge_count && scale->edges[place] == frame)
        return true;
    if (scale->edge_count == scale->width)
        return false;
    memmove(&scale->edges[place + 1], &scale->edges[place],
            (scale->edge_count++ - place) * sizeof(size_t));
    scale->edges[place] = frame;
    return true;
}

/* If most of memory is never used, it is drawn as if it ended soon after the last block. */
static size_t frames_shown(const struct holdings *pictures, size_t count,
                           const struct scale *scale) {
    size_t used = 0;
    for (size_t i = 0; i < count; i++)
        for (const struct holding *one = pictures[i].all; one < pictures[i].all + pictures[i].count;
             one++)
            if (one->owner != OWNER_FREE)
                used = MAX(used, one->frames.first + one->frames.count);
    return used && 4 * used < scale->span && scale->span > scale->width ? used + used / 4 + 1
                                                                        : scale->span;
}

static void place_edges(struct scale *scale, size_t shown) {
    for (size_t i = 1; i < scale->edge_count; i++) {
        size_t even = MIN(scale->edges[i], shown) * scale->width / shown;
        scale->columns[i] =
            MIN(MAX(even, scale->columns[i - 1] + 1), scale->width - (scale->edge_count - i));
    }
    scale->columns[scale->edge_count] = scale->width;
    scale->edges[scale->edge_count] = scale->span;
}

struct scale scale_for(const struct holdings *pictures, size_t count, size_t span,
                       size_t most_width) {
    size_t width = map_width_for(span, most_width);
    struct scale scale = {span, width, allocate(width + 1, sizeof(size_t)),
                          allocate(width + 1, sizeof(size_t)), 0};
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < pictures[i].count; j++) {
            if (add_edge(&scale, pictures[i].all[j].frames.first))
                continue;
            scale_destroy(&scale);
            return (struct scale){.span = span, .width = width};
        }
    }
    place_edges(&scale, frames_shown(pictures, count, &scale));
    return scale;
}

void scale_destroy(struct scale *scale) {
    discard(scale->edges);
    discard(scale->columns);
}

static void draw_evenly(struct holdings holdings, const struct scale *scale,
                        const struct trace *trace, FILE *file) {
    int32_t *owners = owners_of(holdings, scale->span);
    map_draw(&(struct map){owners, {0, scale->span}, scale->width, NULL, 0}, trace, true, file);
    discard(owners);
}

void draw_to_scale(struct holdings holdings, const struct scale *scale, const struct trace *trace,
                   FILE *file) {
    if (!scale->edges) {
        draw_evenly(holdings, scale, trace, file);
        return;
    }
    struct map map = {.stretches = allocate(holdings.count, sizeof(struct stretch)),
                      .stretch_count = holdings.count};
    for (size_t i = 0, edge = 0; i < holdings.count; i++) {
        const struct holding *one = &holdings.all[i];
        size_t column = scale->columns[edge];
        while (scale->edges[edge] < one->frames.first + one->frames.count)
            edge++;
        map.stretches[i] =
            (struct stretch){one->frames, one->owner, column, scale->columns[edge] - column};
    }
    map_draw(&map, trace, true, file);
    map_destroy(&map);
}
