/* Records a long trace at even intervals, and at its first failure. */
#include "core/page/recorder.h"

#include "bits.h"
#include "core/page/json.h"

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

/* Memory in bands. With `last`, a number stands for so many that are as they were. */
static void add_shades(struct buffer *json, size_t span, char *last) {
    char text[2 * MOST_BANDS + 1], *end = text;
    size_t bands = MIN(span, MOST_BANDS), unchanged = 0;
    for (size_t band = 0; band < bands; band++) {
        char shade = shade_of((size_t)((uint64_t)band * span / bands),
                              (size_t)((uint64_t)(band + 1) * span / bands));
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
    add_json_text(json, "shades", text);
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
    add_shades(json, span, last_shades);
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
    if (done == 0) {
        recorder->last_shades = calloc(MOST_BANDS, 1);
        recorder->out_of_memory |= !recorder->last_shades;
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
    add_moment(&recorder->moments, recorder, done, recorder->last_shades);
    recorder->failures_since = 0;
    recorder->moments_taken++;
}
