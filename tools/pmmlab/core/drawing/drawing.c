/* Puts the picture together: the bar, and under it a buddy's tree or a heap's pages. */
#include "core/drawing/drawing.h"

enum { LABEL_HEIGHT = 22, ROW_HEIGHT = 26, PADDING = 12, WIDEST_LEVEL = 76, EDGE = 2 };

/* A box that is as wide as its title. */
static struct box label_for(const char *title, int32_t owner, int room) {
    const char *text = shortened(title, room - PADDING);
    return (struct box){.width = width_of_text(text) + PADDING,
                        .height = LABEL_HEIGHT,
                        .owner = owner,
                        .title = title,
                        .lines = {text}};
}

static void draw_in_row(struct drawing *drawing, const char *part, const char *title, int32_t owner,
                        int gap) {
    struct box box = label_for(title, owner, drawing->canvas.width);
    box.x = take_room(&drawing->canvas, box.width + gap, ROW_HEIGHT);
    box.y = drawing->canvas.y + 2;
    box.part = part;
    box.is_bold = is_new(drawing->scene, owner);
    draw_box(&drawing->canvas, box);
}

static const char *title_of_leaf(const struct drawing *drawing, const struct tree_node *leaf) {
    const struct trace *trace = drawing->trace;
    struct holding one = leaf->holding;
    if (!leaf->rounding)
        return title_of_holding(drawing, one);
    return format(_("%s: %zu%s in %s"), name_of_owner(trace, one.owner),
                  one.frames.count - leaf->rounding, trace->unit,
                  size_and_place(trace, one.frames, true));
}

/* The tree lies on its side, so a leaf has a whole row for its name. Returns the node's middle. */
static int draw_node(struct drawing *drawing, const struct tree_node **next, int level) {
    struct canvas *canvas = &drawing->canvas;
    const struct tree_node *node = (*next)++;
    int x = (int)node->depth * level, y = canvas->y + ROW_HEIGHT / 2;
    struct box box;
    if (node->holding.owner != OWNER_SPLIT) {
        box = label_for(title_of_leaf(drawing, node), node->holding.owner, canvas->width - x);
        box.is_bold = is_new(drawing->scene, box.owner);
        box.part = "leaf";
        canvas->y += ROW_HEIGHT;
    } else {
        int low = draw_node(drawing, next, level), high = draw_node(drawing, next, level);
        y = (low + high) / 2;
        box = label_for(format("%zu%s", node->holding.frames.count, drawing->trace->unit),
                        OWNER_SPLIT, canvas->width);
        box.part = "split";
        box.width = box.width + 8 <= level ? box.width : 0;
        buffer_add(&canvas->svg,
                   "<path d='M%d %dh-4V%dh4M%d %dH%d' fill='none' "
                   "stroke='currentColor'/>\n",
                   x + level, low, high, x + box.width, y, x + level - 4);
    }
    box.x = x;
    box.y = y - LABEL_HEIGHT / 2;
    if (box.width > 0)
        draw_box(canvas, box);
    return y;
}

static void draw_tree(struct drawing *drawing) {
    enum { NARROWEST_LEVEL = 6 };
    struct buddy_tree tree = drawing->scene->tree;
    int level = WIDEST_LEVEL;
    for_each (node, tree.nodes)
        if (node->holding.owner != OWNER_SPLIT && node->depth)
            level = MIN(level, (drawing->canvas.width - PADDING - 1 -
                                width_of_text(title_of_leaf(drawing, node))) /
                                   (int)node->depth);
    for (const struct tree_node *next = tree.nodes; next < tree.nodes + count_of(tree.nodes);)
        draw_node(drawing, &next, MAX(level, NARROWEST_LEVEL));
    if (tree.why_not)
        draw_paragraph(&drawing->canvas, tree.why_not);
}

static void draw_heap(struct drawing *drawing) {
    const struct heap_picture *heap = &drawing->scene->heap;
    draw_paragraph(&drawing->canvas, where_the_bytes_went(heap, drawing->trace));
    for_each (area, heap->areas) {
        drawing->canvas.y += 4;
        draw_paragraph(&drawing->canvas, title_of_area(area));
        for_each (part, area->parts)
            draw_in_row(drawing, "part",
                        label_of_part(drawing->trace, (struct heap_place){area, part}),
                        owner_of_part(part), 0);
        end_row(&drawing->canvas);
    }
}

static struct canvas canvas_of_scene(const struct scene *scene, int width) {
    struct drawing drawing = {{.width = width - 2 * EDGE}, scene->trace, .scene = scene};
    draw_bar(&drawing);
    draw_tree(&drawing);
    for_each (one, scene->tree.nodes ? NULL : drawing.tagged)
        draw_in_row(&drawing, "tag", title_of_holding(&drawing, *one), one->owner, 5);
    end_row(&drawing.canvas);
    if (drawing.trace->has_bytes)
        draw_heap(&drawing);
    struct canvas *canvas = &drawing.canvas;
    const char *body = buffer_text(&canvas->svg);
    canvas->y += 2 * EDGE;
    canvas->svg = (struct buffer){0};
    buffer_add(&canvas->svg,
               "<svg class='scene' viewBox='-%d -%d %d %d' width='%d' height='%d'\n"
               "font-family='sans-serif' font-size='13' fill='currentColor'>"
               "<pattern id='hatching' width='6' height='6' patternUnits='userSpaceOnUse'>"
               "<path d='M0 6L6 0' stroke='#777'/></pattern>\n%s</svg>\n",
               EDGE, EDGE, width, canvas->y, width, canvas->y, body);
    return *canvas;
}

const char *draw_scene(const struct scene *scene, int width) {
    return canvas_of_scene(scene, width).svg.string;
}

const char *draw_sheet(const struct scene *scene, const char *title) {
    enum { MARGIN = 12 };
    struct canvas inner = canvas_of_scene(scene, WIDE_PICTURE), sheet = {.width = WIDE_PICTURE};
    draw_paragraph(&sheet, format(_("%s, after step %zu of %zu"), title, scene->step,
                                  step_count(scene->trace)));
    buffer_add(&sheet.svg, "<g transform='translate(0 %d)'>\n%s</g>\n", sheet.y + 6,
               inner.svg.string);
    sheet.y += inner.y + 6;
    draw_paragraph(&sheet, format(scene->is_assumed ? _("It should have free: %s") : _("Free: %s"),
                                  free_list_of_scene(scene, "")));
    return format("<svg xmlns='http://www.w3.org/2000/svg' viewBox='-%d -%d %d %d'\n"
                  "font-family='sans-serif' font-size='13' color='#000'>"
                  "<rect x='-%d' y='-%d' width='100%%' height='100%%' fill='#fff'/>\n%s</svg>\n",
                  MARGIN, MARGIN, WIDE_PICTURE + 2 * MARGIN, sheet.y + 2 * MARGIN, MARGIN, MARGIN,
                  sheet.svg.string);
}
