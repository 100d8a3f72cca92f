/* Chooses the moment to draw, and draws it when the run gets there. */
#include "view/view.h"

static size_t step_of_peak(const struct trace *trace) {
    double live = 0, peak = 0;
    size_t step = 0;
    for (size_t i = 0; i < trace->op_count; i++) {
        const struct op *op = &trace->ops[i];
        double frames =
            (double)op->size / (op->kind == OP_KMALLOC || op->kind == OP_KFREE ? PGSIZE : 1);
        if (frames <= (double)trace->pages && op->kind != OP_RETRY)
            live += op_allocates(op) ? frames : -frames;
        if (live > peak) {
            peak = live;
            step = i + 1;
        }
    }
    return step;
}

struct snapshot snapshot_for(const struct trace *trace, size_t label_width) {
    enum { NARROWEST = 10, MARGIN = 3 };
    return (struct snapshot){
        .trace = trace,
        .step = is_exercise(trace) ? trace->op_count : step_of_peak(trace),
        .width = MAX(terminal_width(), label_width + MARGIN + NARROWEST) - label_width - MARGIN,
        .moment = is_exercise(trace) ? _("memory at the end") : _("memory at the peak")};
}

bool snapshot_see(const struct lab *lab, void *argument) {
    struct snapshot *snapshot = argument;
    if (lab->job->done != snapshot->step)
        return true;
    struct holding *holdings = holdings_of(lab, NULL);
    size_t span = snapshot->trace->span;
    struct scale scale =
        scale_for(&holdings, 1, (struct frame_range){0, span}, span, snapshot->width);
    struct text text;
    draw_map(holdings, &scale, snapshot->trace, true, text_open(&text));
    snapshot->map = text_close(&text);
    snapshot->legend = legend_of_map(snapshot->trace, scale.edges, false);
    return true;
}
