/* Records a long trace for the page: a picture of memory over time, and samples. */
#include "report/record.h"

#include "free_space.h"
#include "os/base.h"
#include "report/png.h"

enum { MOST_COLUMNS = 480, MOST_ROWS = 200, SHADES = 8 };

struct timeline {
    const struct trace *trace;
    size_t columns, rows, drawn, failures_here;
    uint8_t *pixels;
    json_t *free_pages, *largest_hole, *failures;
};

/* Black is in use and white is free, with frame 0 at the bottom. Few shades compress well. */
static void draw_column(struct timeline *timeline) {
    size_t span = timeline->trace->span;
    for (size_t row = 0; row < timeline->rows; row++) {
        size_t first = row * span / timeline->rows,
               count = (row + 1) * span / timeline->rows - first, used = 0;
        for (size_t i = 0; i < count; i++)
            used += frame_ledger[first + i] != FRAME_FREE;
        size_t shade = (used * (SHADES - 1) + count - 1) / MAX(count, 1);
        timeline->pixels[(timeline->rows - 1 - row) * timeline->columns + timeline->drawn] =
            (uint8_t)(255 - shade * 255 / (SHADES - 1));
    }
}

static bool note_moment(const struct lab *lab, void *argument) {
    struct timeline *timeline = argument;
    size_t done = lab->job->done;
    if (done == 0)
        return true;
    timeline->failures_here +=
        op_allocates(&lab->ops[done - 1]) && lab->results[done - 1].where < 0;
    if (done * timeline->columns < (timeline->drawn + 1) * lab->job->op_count)
        return true;
    struct free_space space = measure_free_space(frame_ledger, 0, lab->job->span, false);
    json_array_append_new(timeline->free_pages, json_integer((json_int_t)space.pages));
    json_array_append_new(timeline->largest_hole, json_integer((json_int_t)space.largest_hole));
    json_array_append_new(timeline->failures, json_integer((json_int_t)timeline->failures_here));
    draw_column(timeline);
    timeline->failures_here = 0;
    timeline->drawn++;
    return true;
}

json_t *record_timeline(const struct run_plan *plan, const struct trace *trace) {
    struct timeline timeline = {
        .trace = trace,
        .columns = MIN(trace->op_count, MOST_COLUMNS),
        .rows = MIN(trace->span, MOST_ROWS),
        .pixels = memset(allocate(MOST_COLUMNS, MOST_ROWS), 255, (size_t)MOST_COLUMNS * MOST_ROWS),
        .free_pages = json_array(),
        .largest_hole = json_array(),
        .failures = json_array()};
    json_t *run = run_as_planned(plan, trace, (struct observer){note_moment, &timeline}, false);
    char *picture = png_data_url(timeline.pixels, timeline.columns, timeline.rows);
    json_object_set_new(run, "timeline",
                        json_pack("{ss sI so so so}", "picture", picture, "columns",
                                  (json_int_t)timeline.columns, "free", timeline.free_pages,
                                  "largest", timeline.largest_hole, "failures", timeline.failures));
    free(picture);
    free(timeline.pixels);
    return run;
}
