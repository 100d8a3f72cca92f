/* Draws in dark ink on white, whatever the terminal looks like. tools/web/picture.js is the page's.
 */
#include "view/view.h"

enum { WIDTH = 800, MARGIN = 10, BOX = 36, LINE = 22, LETTER = 7, LEVEL = 54, LEAF = 64 };

struct canvas {
    FILE *file;
    const struct trace *trace;
    double y, width;
};

static void write_text(struct canvas *canvas, double x, double y, const char *anchor,
                       const char *words) {
    char *clean = printable(words, false);
    fprintf(canvas->file, "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">", x, y, anchor);
    for (const char *at = clean; *at; at++)
        fprintf(canvas->file, strchr("<>&", *at) ? "&#%d;" : "%c", *at);
    fputs("</text>\n", canvas->file);
}

static void write_line(struct canvas *canvas, const char *words) {
    write_text(canvas, MARGIN, canvas->y + LINE - 7, "start", words);
    canvas->y += LINE;
}

static bool fits(const char *words, double width) {
    return *words && (double)display_width(words) * LETTER <= width;
}

static const char *colour_of(int32_t owner) {
    static const char *const tints[] = {"#8ecbf0", "#f5bd5a", "#7fd6b4", "#e6a6cb",
                                        "#ede573", "#bdb3f2", "#f7a58b", "#b5d67a"};
    if (owner >= 0)
        return tints[(size_t)owner % LENGTH(tints)];
    return owner == OWNER_FREE ? "#fff" : owner == OWNER_RESERVED ? "#999" : "#ddd";
}

static void draw_box(struct canvas *canvas, double x, double y, double width, int32_t owner,
                     const char *above, const char *below) {
    fprintf(
        canvas->file,
        "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%d\" fill=\"%s\" stroke=\"#000\"/>\n",
        x, y, width, BOX, colour_of(owner));
    if (fits(above, width))
        write_text(canvas, x + width / 2, y + (*below ? 15 : 22), "middle", above);
    if (fits(below, width))
        write_text(canvas, x + width / 2, y + (*above ? 30 : 22), "middle", below);
}

static void draw_bar(struct canvas *canvas, struct holdings holdings) {
    const struct trace *trace = canvas->trace;
    double scale = (WIDTH - 2.0 * MARGIN) / (double)trace->span, end_of_address = 0;
    for (const struct holding *one = holdings.all; one < holdings.all + holdings.count; one++) {
        double x = MARGIN + scale * (double)one->frames.first;
        char *size = format("%zu%s", one->frames.count, trace->unit),
             *address = format("%zu", one->frames.first);
        draw_box(canvas, x, canvas->y, scale * (double)one->frames.count, one->owner,
                 one->owner >= 0 ? block_name(trace, (size_t)one->owner) : "",
                 one->owner >= OWNER_FREE ? size : "");
        if (!trace->has_spacers && x >= end_of_address && fits(address, WIDTH - x)) {
            write_text(canvas, x, canvas->y + BOX + 14, "start", address);
            end_of_address = x + (double)(strlen(address) + 1) * LETTER;
        }
    }
    canvas->y += BOX + LINE;
}

/* Leaves stand side by side, and a parent above the middle of its halves. Returns its x. */
static double draw_node(struct canvas *canvas, const struct tree_node **next, double *leaf_x,
                        double leaf_width) {
    const struct tree_node *node = (*next)++;
    double x = *leaf_x + leaf_width / 2, y = canvas->y + (double)node->depth * LEVEL;
    if (node->owner == OWNER_SPLIT) {
        double low = draw_node(canvas, next, leaf_x, leaf_width),
               high = draw_node(canvas, next, leaf_x, leaf_width);
        x = (low + high) / 2;
        fprintf(canvas->file,
                "<path d=\"M%.1f %.1fL%.1f %.1fL%.1f %.1f\" fill=\"none\" stroke=\"#000\"/>\n", low,
                y + LEVEL, x, y + BOX, high, y + LEVEL);
    } else {
        *leaf_x += leaf_width;
    }
    char *size = format("%zu%s", node->frames.count, canvas->trace->unit);
    draw_box(canvas, x - LEAF / 2.0 + 2, y, LEAF - 4, node->owner,
             owner_of_node(node, canvas->trace), size);
    return x;
}

static void draw_tree(struct canvas *canvas, struct holdings holdings) {
    struct buddy_tree tree;
    grow_buddy_tree(&tree, holdings, canvas->trace->span);
    if (tree.count == 0)
        return;
    size_t deepest = 0, leaves = (tree.count + 1) / 2;
    for (size_t i = 0; i < tree.count; i++)
        deepest = MAX(deepest, tree.nodes[i].depth);
    const struct tree_node *next = tree.nodes;
    double x = MARGIN;
    draw_node(canvas, &next, &x, MAX((WIDTH - 2.0 * MARGIN) / (double)leaves, LEAF));
    canvas->width = MAX(canvas->width, x + MARGIN);
    canvas->y += (double)(deepest + 1) * LEVEL;
}

static void draw_area(struct canvas *canvas, const struct heap_area *area) {
    struct buffer words = {0};
    add_title_of_area(&words, area);
    write_line(canvas, buffer_text(&words));
    double x = MARGIN;
    for (const struct heap_part *part = area->parts; part < area->parts + area->part_count;
         part++) {
        words.length = 0;
        add_label_of_part(&words, canvas->trace, (struct heap_place){area, part});
        double width = (double)(display_width(buffer_text(&words)) + 2) * LETTER;
        if (x + width > WIDTH - MARGIN) {
            x = MARGIN;
            canvas->y += BOX + 4;
        }
        draw_box(canvas, x, canvas->y, width, owner_of_part(part), buffer_text(&words), "");
        x += width;
    }
    canvas->y += BOX + 8;
    buffer_destroy(&words);
}

static char *paint(struct svg_painter *painter, const struct lab *lab) {
    const struct narrator *narrator = &painter->narrator;
    struct text body;
    struct canvas canvas = {text_open(&body), narrator->trace, MARGIN, WIDTH};
    struct holdings holdings = holdings_of(lab, narrator->starts_free_block);
    write_line(&canvas, painter->title);
    if (!canvas.trace->has_bytes)
        draw_bar(&canvas, holdings);
    if (!canvas.trace->has_bytes && (narrator->is_buddy || pmm_manager->block_size))
        draw_tree(&canvas, holdings);
    for (size_t i = 0; i < narrator->heap.count; i++)
        draw_area(&canvas, &narrator->heap.areas[i]);
    return format("<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 %.0f %.0f\" "
                  "font-family=\"sans-serif\" font-size=\"12\">\n<rect width=\"100%%\" "
                  "height=\"100%%\" fill=\"#fff\"/>\n%s</svg>\n",
                  canvas.width, canvas.y + MARGIN, text_close(&body));
}

bool svg_painter_see(const struct lab *lab, void *argument) {
    struct svg_painter *painter = argument;
    narrate(&painter->narrator, lab);
    if (!op_continues(painter->narrator.trace, (size_t)lab->job->done) &&
        painter->steps_seen++ == painter->step)
        painter->text = paint(painter, lab);
    return true;
}
