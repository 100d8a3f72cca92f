/* All steps share one scale, so a block that stays where it is keeps its column. */
#include "view/view.h"

#define HEAP_INDENT "      "

static size_t label_width(void) {
    return terminal_width() >= 70 ? 27 : 0;
}

static size_t map_width(void) {
    return terminal_width() - label_width() - 3;
}

static const char *label_of(const struct scene *scene) {
    const struct trace *trace = scene->trace;
    const struct op *op = scene->op;
    if (!op)
        return _("start");
    const char *request = step_text(trace, (size_t)(op - trace->ops)),
               *effect = op_allocates(op) ? describe_placement(trace, op->block, scene->where)
                         : op->kind == OP_COMPACT ? format(_("moved %ld"), (long)scene->where)
                         : scene->where < 0       ? _("skipped")
                                                  : NULL;
    return printable(effect ? format(_("%s: %s"), request, effect) : request, false);
}

static void print_heap(const struct heap_picture *heap, const struct trace *trace) {
    print_indented("    ", where_the_bytes_went(heap, trace));
    for_each (area, heap->areas) {
        print_indented(HEAP_INDENT, title_of_area(area));
        fputs(HEAP_INDENT "|", stdout);
        for (size_t i = 0, column = 1; i < count_of(area->parts); i++) {
            char *label =
                printable(label_of_part(trace, (struct heap_place){area, &area->parts[i]}), false);
            size_t width = display_width(label) + 3;
            bool wraps = column > 1 && column + width + strlen(HEAP_INDENT) > terminal_width();
            column = (wraps ? 1 : column) + width;
            printf("%s %s |", wraps ? "\n" HEAP_INDENT "|" : "", label);
        }
        putchar('\n');
    }
}

static void print_tree(struct buddy_tree tree, const struct trace *trace) {
    static const char *const branches[2][2] = {{"|  ", "   "}, {"+- ", "`- "}};
    struct frame_range top = {0};
    if (tree.why_not)
        print_indented("    ", tree.why_not);
    for_each (node, tree.nodes) {
        struct holding one = node->holding;
        top = node->depth ? top : one.frames;
        fputs("    ", stdout);
        for (size_t depth = 1; depth <= node->depth; depth++) {
            bool is_high_half = (one.frames.first - top.first) & (top.count >> depth);
            fputs(branches[depth == node->depth][is_high_half], stdout);
        }
        fputs(size_and_place(trace, one.frames, true), stdout);
        if (one.owner != OWNER_SPLIT)
            printf("  %s", printable(name_of_owner(trace, one.owner), false));
        putchar('\n');
    }
}

static void print_scene(struct step_printer *printer, const struct scene *scene,
                        const struct scale *scale) {
    const struct trace *trace = scene->trace;
    const char *label = label_of(scene);
    bool own_line = display_width(label) > label_width();
    if (own_line)
        puts(label);
    printf("%s  ", padded(own_line ? "" : label, label_width()));
    draw_map(scene->holdings, scale, trace, true, stdout);
    putchar('\n');
    print_printed(printer->printed, scene->step);
    print_indented("    ", printable(scene->words, false));
    if (trace->has_bytes && is_exercise(trace))
        print_heap(&scene->heap, trace);
    if (printer->draws_trees)
        print_tree(scene->tree, trace);
}

/* To copy into homework. */
static void print_free_lists(const struct story *story) {
    bool has_own_order = true;
    for_each (scene, story->scenes)
        has_own_order &= scene->free_list.is_own_order;
    printf("\n%s%s%s\n", colour(BOLD),
           has_own_order ? _("the free list after each step, from its head")
                         : _("the free blocks after each step, by address"),
           colour(PLAIN));
    for_each (scene, story->scenes)
        printf("%s%s\n", padded(format("%s ", label_of(scene)), label_width()),
               free_list_of_scene(scene, ""));
}

bool step_printer_see(const struct lab *lab, void *argument) {
    struct step_printer *printer = argument;
    const struct trace *trace = printer->story.narrator.trace;
    if (is_exercise(trace))
        return story_see(lab, &printer->story);
    if (!narrate(&printer->story.narrator, lab))
        return true;
    struct pool *pool = pool_open();
    struct scene scene = scene_of(&printer->story.narrator, lab);
    struct scale scale = even_scale((struct frame_range){0, trace->span}, map_width());
    print_scene(printer, &scene, &scale);
    printf(_("    free list: %s\n"), free_list_of_scene(&scene, ""));
    pool_close(pool);
    return true;
}

void step_printer_finish(struct step_printer *printer) {
    const struct story *story = &printer->story;
    const struct trace *trace = story->narrator.trace;
    struct holding **all = NULL;
    bool has_withheld = false;
    size_t busy = trace->span;
    for_each (scene, story->scenes) {
        PUSH(all, scene->holdings);
        if (trace->span > map_width())
            busy = scene->shown.first + scene->shown.count;
        has_withheld |= has_owner(scene->holdings, OWNER_NOT_OFFERED);
    }
    struct scale scale =
        scale_for(all, count_of(all), (struct frame_range){0, trace->span}, busy, map_width());
    for_each (scene, story->scenes)
        print_scene(printer, scene, &scale);
    print_wrapped(legend_of_map(trace, is_exercise(trace) && scale.edges, has_withheld));
    if (story->scenes && !trace->has_bytes)
        print_free_lists(story);
}
