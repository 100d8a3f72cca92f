/* All steps share one scale, so a block that stays where it is keeps its column. */
#include "view/steps.h"

#include "os/base.h"
#include "os/terminal.h"
#include "os/user_text.h"
#include "view/free_list.h"
#include "view/map.h"
#include "view/printed.h"
#include "view/results.h"
#include "view/scale.h"

struct kept_step {
    char *label, *words;
    struct holdings holdings;
};

static size_t label_width(void) {
    return terminal_width() >= 70 ? 27 : 0;
}

static size_t map_width(void) {
    return terminal_width() - label_width() - 3;
}

static char *describe_step(const struct trace *trace, size_t index, int64_t where) {
    const struct op *op = &trace->ops[index];
    char *effect = op_allocates(op)         ? describe_placement(trace, op->block, where)
                   : op->kind == OP_COMPACT ? format(_("moved %ld"), (long)where)
                                            : format("%s", where < 0 ? _("skipped") : "");
    char *raw = format("%s%s%s", step_text(trace, index), *effect ? ": " : "", effect),
         *text = printable(raw, false);
    free(raw);
    free(effect);
    return text;
}

static void print_free_blocks(const struct step_printer *printer, struct holdings holdings) {
    struct frame_range *blocks = allocate(holdings.count, sizeof(*blocks));
    size_t count = 0;
    for (size_t i = 0; i < holdings.count; i++)
        if (holdings.all[i].owner == OWNER_FREE)
            blocks[count++] = holdings.all[i].frames;
    print_free_list(_("free list"), blocks, count, printer->narrator.trace->unit,
                    printer->is_buddy);
    free(blocks);
}

/* Frees the step. */
static void print_step(struct step_printer *printer, struct kept_step step,
                       const struct scale *scale) {
    size_t width = display_width(step.label);
    bool own_line = width > label_width();
    printf("%s%s%*s  ", step.label, own_line ? "\n" : "",
           (int)(label_width() - (own_line ? 0 : width)), "");
    draw_to_scale(step.holdings, scale, printer->narrator.trace, stdout);
    putchar('\n');
    print_printed(printer->printed(), printer->steps_printed++);
    print_indented("    ", step.words);
    if (printer->narrator.hears_events) /* of any other manager, the words have said it */
        print_free_blocks(printer, step.holdings);
    free(step.label);
    free(step.words);
    free(step.holdings.all);
}

bool step_printer_see(const struct lab *lab, void *argument) {
    struct step_printer *printer = argument;
    const struct trace *trace = printer->narrator.trace;
    size_t done = lab->job->done;
    const char *words = narrate(&printer->narrator, lab);
    if (op_continues(trace, done))
        return true;
    struct kept_step step = {.holdings = holdings_of(lab, printer->narrator.starts_free_block)};
    require_memory(words && step.holdings.all);
    step.words = printable(words, false);
    step.label = done ? describe_step(trace, printer->first_op, lab->results[done - 1].where)
                      : format(_("start"));
    printer->first_op = done;
    printer->is_buddy = pmm_manager->block_size;
    if (is_exercise(trace))
        PUSH(printer->kept, printer->kept_count, step);
    else
        print_step(printer, step,
                   &(struct scale){.span = trace->span, .width = MIN(map_width(), trace->span)});
    return true;
}

void step_printer_finish(struct step_printer *printer) {
    const struct trace *trace = printer->narrator.trace;
    struct holdings *all = allocate(printer->kept_count, sizeof(*all));
    for (size_t i = 0; i < printer->kept_count; i++)
        all[i] = printer->kept[i].holdings;
    struct scale scale = scale_for(all, printer->kept_count, trace->span, map_width());
    for (size_t i = 0; i < printer->kept_count; i++)
        print_step(printer, printer->kept[i], &scale);
    print_wrapped(scale.edges && is_exercise(trace) ? MAP_LEGEND : DENSE_MAP_LEGEND);
    scale_destroy(&scale);
    free(all);
    free(printer->kept);
}
