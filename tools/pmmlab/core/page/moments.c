/* Records a long trace at even intervals, and at its first failure. */
#include "core/page/page.h"

#include "bits.h"

enum { MOST_MOMENTS = 480, MOST_BANDS = 200, SHADES = 8, ORDERS = 25 };

/* A letter from 'a', which is wholly free, to 'h', which is full. */
static char shade_of(size_t first, size_t end) {
    size_t used = 0;
    for (size_t frame = first; frame < end; frame++)
        used += !frame_is_free(frame);
    size_t shade =
        used == end - first ? SHADES - 1 : (used * (SHADES - 2) + end - first - 1) / (end - first);
    return (char)('a' + shade);
}

/* 'a' if it is whole, 'h' if it holds a pinned page, and otherwise 'c'. Of several, the worst. */
static char shade_of_regions(const struct regions *regions, size_t first, size_t end) {
    char shade = 'a';
    for (const struct region_use *use = regions->all + first; use < regions->all + end; use++)
        shade = (char)MAX(shade, use->pinned ? 'h' : use->taken ? 'c' : 'a');
    return shade;
}

/* Memory in bands: of frames, or else of `regions`. With `last`, a number stands for so many that
 * are as they were. */
static void add_shades(struct buffer *json, size_t span, const struct regions *regions,
                       char *last) {
    char text[2 * MOST_BANDS + 1], *end = text;
    size_t bands = MIN(span, MOST_BANDS), unchanged = 0;
    for (size_t band = 0; band < bands; band++) {
        size_t first = (size_t)((uint64_t)band * span / bands),
               next = (size_t)((uint64_t)(band + 1) * span / bands);
        char shade =
            (char)(regions ? shade_of_regions(regions, first, next) : shade_of(first, next));
        if (last && last[band] == shade) {
            unchanged++;
            continue;
        }
        end += unchanged ? snprintf(end, sizeof("200"), "%zu", MIN(unchanged, MOST_BANDS)) : 0;
        *end++ = shade;
        unchanged = 0;
        if (last)
            last[band] = shade;
    }
    *end = '\0';
    add_json_text(json, regions ? "regions" : "shades", text);
}

/* "holes" counts the runs of free frames whose length is 1, 2 to 3, 4 to 7 and so on. */
static void add_moment(struct buffer *json, const struct recorder *recorder, size_t done,
                       char *last_shades) {
    size_t span = recorder->trace->span, free_frames = 0, largest = 0, holes[ORDERS] = {0};
    for (size_t first = 0, end; first < span; first = end + 1) {
        end = ledger_end_of_free((struct frame_range){first, span - first});
        free_frames += end - first;
        largest = MAX(largest, end - first);
        if (end > first)
            holes[log2_floor(end - first)]++;
    }
    add_json_comma(json);
    buffer_add(json, "{\"step\":%zu,\"free\":%zu,\"largest\":%zu,\"failures\":%zu",
               step_of_op(recorder->trace, done - 1), free_frames, largest,
               recorder->failures_since);
    add_shades(json, span, NULL, last_shades);
    if (last_shades && recorder->regions.all && recorder->regions.count > 1)
        add_shades(json, recorder->regions.count, &recorder->regions, last_shades + MOST_BANDS);
    if (!last_shades) {
        buffer_add(json, ",\"holes\":[");
        for (size_t order = 0; order < bit_length(largest); order++)
            buffer_add(json, "%s%zu", order ? "," : "", holes[order]);
        buffer_add(json, "]");
    }
    buffer_add(json, "}");
}

void record_moment(struct recorder *recorder, const struct lab *lab) {
    size_t done = (size_t)lab->job->done, op_count = recorder->trace->op_count;
    if (!recorder->trace->has_bytes)
        regions_follow(&recorder->regions, lab);
    if (done == 0) {
        recorder->last_shades = allocate(2, MOST_BANDS);
        return;
    }
    if (op_allocates(&lab->ops[done - 1]) && lab->results[done - 1].where < 0) {
        recorder->failures_since++;
        if (!recorder->failure.length)
            add_moment(&recorder->failure, recorder, done, NULL);
    }
    if ((uint64_t)done * MIN(op_count, MOST_MOMENTS) <
        (uint64_t)(recorder->moments_taken + 1) * op_count)
        return;
    regions_catch_up(&recorder->regions, lab);
    add_moment(&recorder->moments, recorder, done, recorder->last_shades);
    recorder->failures_since = 0;
    recorder->moments_taken++;
}
