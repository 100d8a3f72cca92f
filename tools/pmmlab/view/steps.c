/* All steps share one scale, so a block that stays where it is keeps its column. */
#include "view/view.h"

#define HEAP_INDENT "      "

struct kept_step {
    char *label, *words, *free_list, *heap;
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
    char *raw = *effect ? format(_("%s: %s"), step_text(trace, index), effect)
                        : format("%s", step_text(trace, index)),
         *text = printable(raw, false);
    discard(raw);
    discard(effect);
    return text;
}

static char *describe_free_list(struct step_printer *printer, struct holdings holdings) {
    struct free_list list = free_list_of(holdings);
    printer->has_own_order &= list.is_own_order;
    char *words =
        free_list_in_words(list.all, list.count, printer->narrator.trace, printer->is_buddy);
    discard(list.all);
    return words;
}

/* Two lines for each slab or chunk. */
static char *describe_heap(const struct narrator *narrator) {
    struct buffer words = {0};
    for (size_t i = 0; i < narrator->heap.count; i++) {
        const struct heap_area *area = &narrator->heap.areas[i];
        add_title_of_area(&words, area);
        buffer_add(&words, "\n|");
        for (size_t j = 0, column = 1; j < area->part_count; j++) {
            struct buffer label = {0};
            add_label_of_part(&label, narrator->trace, (struct heap_place){area, &area->parts[j]});
            size_t width = display_width(buffer_text(&label)) + 3;
            bool wraps = column > 1 && column + width + strlen(HEAP_INDENT) > terminal_width();
            column = (wraps ? 1 : column) + width;
            buffer_add(&words, "%s %s |", wraps ? "\n|" : "", buffer_text(&label));
            buffer_destroy(&label);
        }
        buffer_add(&words, "\n");
    }
    char *text = format("%s", buffer_text(&words));
    buffer_destroy(&words);
    return text;
}

static void print_heap(char *lines) {
    for (char *line; (line = strsep(&lines, "\n")) && *line;) {
        char *clean = printable(line, false);
        print_indented(HEAP_INDENT, clean);
        discard(clean);
    }
}

static void destroy_step(struct kept_step step) {
    discard(step.label);
    discard(step.words);
    discard(step.free_list);
    discard(step.heap);
    discard(step.holdings.all);
}

static void print_step(struct step_printer *printer, struct kept_step step,
                       const struct scale *scale) {
    size_t width = display_width(step.label);
    bool own_line = width > label_width();
    printf("%s%s%*s  ", step.label, own_line ? "\n" : "",
           (int)(label_width() - (own_line ? 0 : width)), "");
    draw_map(step.holdings, scale, printer->narrator.trace, true, stdout);
    putchar('\n');
    print_printed(printer->printed, printer->steps_printed++);
    print_indented("    ", step.words);
    print_heap(step.heap);
    if (printer->draws_trees && printer->is_buddy)
        print_buddy_tree(step.holdings, printer->narrator.trace);
}

/* To copy into homework. */
static void print_free_lists(const struct step_printer *printer) {
    printf("\n%s%s%s\n", colour(BOLD),
           printer->has_own_order ? _("the free list after each step, from its head")
                                  : _("the free blocks after each step, by address"),
           colour(PLAIN));
    for (size_t i = 0; i < printer->kept_count; i++) {
        const struct kept_step *step = &printer->kept[i];
        size_t width = display_width(step->label);
        printf("%s%*s%s\n", step->label, (int)(MAX(label_width(), width + 1) - width), "",
               step->free_list);
    }
}

bool step_printer_see(const struct lab *lab, void *argument) {
    struct step_printer *printer = argument;
    const struct trace *trace = printer->narrator.trace;
    size_t done = lab->job->done;
    const char *words = narrate(&printer->narrator, lab);
    if (op_continues(trace, done))
        return true;
    struct kept_step step = {.holdings = holdings_of(lab, printer->narrator.starts_free_block)};
    step.words = printable(words, false);
    step.label = done ? describe_step(trace, printer->first_op, lab->results[done - 1].where)
                      : format(_("start"));
    printer->first_op = done;
    printer->is_buddy = printer->narrator.is_buddy || pmm_manager->block_size;
    printer->has_own_order |= done == 0;
    step.heap = describe_heap(&printer->narrator);
    step.free_list = describe_free_list(printer, step.holdings);
    if (is_exercise(trace)) {
        PUSH(printer->kept, printer->kept_count, step);
        return true;
    }
    struct scale scale = even_scale((struct frame_range){0, trace->span}, map_width());
    print_step(printer, step, &scale);
    printf(_("    free list: %s\n"), step.free_list);
    destroy_step(step);
    return true;
}

/* If most of memory is never used, it is drawn as if it ended soon after the last block. */
static size_t busy_frames(const struct holdings *pictures, size_t count, size_t span) {
    size_t used = 0;
    for (size_t i = 0; i < count; i++)
        for (const struct holding *one = pictures[i].all; one < pictures[i].all + pictures[i].count;
             one++)
            if (one->owner != OWNER_FREE)
                used = MAX(used, one->frames.first + one->frames.count);
    return used && 4 * used < span && span > map_width() ? used + used / 4 + 1 : span;
}

void step_printer_finish(struct step_printer *printer) {
    const struct trace *trace = printer->narrator.trace;
    struct holdings *all = allocate(printer->kept_count, sizeof(*all));
    for (size_t i = 0; i < printer->kept_count; i++)
        all[i] = printer->kept[i].holdings;
    struct scale scale = scale_for(all, printer->kept_count, (struct frame_range){0, trace->span},
                                   busy_frames(all, printer->kept_count, trace->span), map_width());
    for (size_t i = 0; i < printer->kept_count; i++)
        print_step(printer, printer->kept[i], &scale);
    print_wrapped(scale.edges && is_exercise(trace) ? MAP_LEGEND : DENSE_MAP_LEGEND);
    if (printer->kept_count && !trace->has_bytes)
        print_free_lists(printer);
    for (size_t i = 0; i < printer->kept_count; i++)
        destroy_step(printer->kept[i]);
    discard(all);
    discard(printer->kept);
}
