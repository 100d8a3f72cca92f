/* Memory as a bar. */
#include "core/drawing/drawing.h"

enum { BAR_HEIGHT = 38, SWATCH = 22 };

#define DOTTED                                                                                     \
    "stroke='currentColor' stroke-width='4' stroke-linecap='round' stroke-dasharray='0 7'"
#define SMALL "font-size='11'"

static int x_of(const struct drawing *drawing, size_t frame) {
    struct frame_range shown = drawing->scene->shown;
    uint64_t offset = MIN(frame - MIN(frame, shown.first), shown.count);
    return (int)((offset * (uint64_t)drawing->canvas.width + shown.count / 2) / shown.count);
}

static struct box box_for(const struct drawing *drawing, struct frame_range frames) {
    int x = x_of(drawing, frames.first);
    return (struct box){x, drawing->canvas.y, x_of(drawing, frames.first + frames.count) - x,
                        BAR_HEIGHT, .part = "holding"};
}

const char *title_of_holding(const struct drawing *drawing, struct holding one) {
    const struct trace *trace = drawing->trace;
    const char *owner = name_of_owner(trace, one.owner);
    return one.owner < OWNER_FREE
               ? owner
               : format(one.owner >= 0 && trace->blocks[one.owner].is_pinned ? _("%s: %s, pinned")
                                                                             : _("%s: %s"),
                        owner, size_and_place(trace, one.frames, drawing->scene->is_buddy));
}

static void draw_holding(struct drawing *drawing, struct holding one, bool is_bold) {
    const struct trace *trace = drawing->trace;
    struct box box = box_for(drawing, one.frames);
    box.owner = one.owner;
    box.is_bold = is_bold;
    box.title = title_of_holding(drawing, one);
    const char *name = one.owner >= 0 ? name_of_owner(trace, one.owner) : NULL;
    box.lines[0] = name ? shortened(name, box.width - LABEL_GAP) : NULL;
    box.lines[1] = one.owner >= OWNER_FREE ? format("%zu%s", one.frames.count, trace->unit) : NULL;
    box.width = MAX(box.width, 1);
    if (one.frames.first < drawing->scene->shown.first + drawing->scene->shown.count &&
        one.frames.first + one.frames.count > drawing->scene->shown.first)
        draw_box(&drawing->canvas, box);
    if (name && (trace->blocks[one.owner].is_pinned ||
                 MAX(width_of_text(name), width_of_text(box.lines[1])) + LABEL_GAP > box.width))
        PUSH(drawing->tagged, one);
}

/* Thousands of holes cannot be told apart, so a long row of slivers becomes one box. */
static void draw_what_is_no_block(struct drawing *drawing) {
    enum { SLIVER = 4, CROWD = 40 };
    struct holding *holdings = drawing->scene->holdings;
    for (size_t i = 0, end; i < count_of(holdings); i = end) {
        for (end = i;
             end < count_of(holdings) && box_for(drawing, holdings[end].frames).width < SLIVER;)
            end++;
        size_t first = holdings[i].frames.first, holes = 0;
        for (size_t j = i; j < end; j++)
            holes += holdings[j].owner == OWNER_FREE;
        if (holes > CROWD) {
            struct frame_range last = holdings[end - 1].frames;
            draw_holding(drawing,
                         (struct holding){{first, last.first + last.count - first}, OWNER_SPLIT},
                         false);
            drawing->has_crowds = true;
            continue;
        }
        for (end = MAX(end, i + 1); i < end; i++)
            if (holdings[i].owner < 0)
                draw_holding(drawing, holdings[i], false);
    }
}

/* A line down through the bar, with a flag on the side that has more room. */
static void draw_marker(struct drawing *drawing, size_t frame, bool is_next, int top) {
    struct canvas *canvas = &drawing->canvas;
    const char *place = has_only_sizes(drawing->trace, drawing->scene->is_buddy)
                            ? name_of_range(drawing->trace, frame)
                            : format("%zu", frame);
    const char *words = format(is_next ? _("next search: %s") : _("resumed at %s"), place),
               *colour = is_next ? "#2f6fd0" : "#6b7280";
    int x = x_of(drawing, frame), width = width_of_text(words) * 11 / 13 + 8,
        left = x > canvas->width / 2 ? x - width : x;
    buffer_add(&canvas->svg,
               "<path class='%s' d='M%d %dV%d' stroke='%s' stroke-width='3'%s/>"
               "<rect x='%d' y='%d' width='%d' height='15' fill='%s'/>",
               is_next ? "rover" : "began", x, top, canvas->y + BAR_HEIGHT, colour,
               is_next ? "" : " stroke-dasharray='4 3'", left, top, width, colour);
    draw_text(canvas, left + 4, top + 11, "class='marker' fill='#fff' " SMALL, words);
}

static void draw_hole_numbers(struct drawing *drawing, int y) {
    const struct trace *trace = drawing->trace;
    for (size_t i = 0; i < trace->range_count; i++) {
        struct box range = box_for(drawing, trace->ranges[i]);
        if (range.width < 7)
            continue;
        if (i > 0)
            buffer_add(&drawing->canvas.svg,
                       "<path d='M%d %dv-%d' stroke='currentColor' stroke-width='3'/>\n",
                       range.x - 1, y - 8, BAR_HEIGHT + 7);
        const char *name = name_of_range(trace, trace->ranges[i].first);
        const char *label =
            width_of_text(name) * 11 / 13 < range.width ? name : format("%zu", i + 1);
        if (width_of_text(label) * 11 / 13 < range.width)
            draw_text(&drawing->canvas, range.x + range.width / 2, y, "text-anchor='middle' " SMALL,
                      label);
    }
}

/* Where each holding starts, as far as there is room. */
static void draw_addresses(struct drawing *drawing, int y) {
    struct canvas *canvas = &drawing->canvas;
    struct holding *holdings = drawing->scene->holdings;
    size_t span = drawing->trace->span;
    const char *end = format(
        drawing->scene->shown.first + drawing->scene->shown.count < span ? "… %zu" : "%zu", span);
    int used = 0;
    for_each (one, holdings) {
        int x = x_of(drawing, one->frames.first);
        if (x < used || one->owner == OWNER_ROUNDING)
            continue;
        const char *address = format("%zu", MAX(one->frames.first, drawing->scene->shown.first));
        int width = width_of_text(address);
        if (x + width > canvas->width - width_of_text(end))
            break;
        buffer_add(&canvas->svg, "<path d='M%d %dv12' stroke='currentColor'/>", x, y - 12);
        draw_text(canvas, x + 2, y, SMALL, address);
        used = x + width + 4;
    }
    draw_text(canvas, canvas->width, y, "text-anchor='end' " SMALL, end);
}

/* Returns the x of its swatch. */
static int add_to_key(struct canvas *canvas, const char *meaning) {
    int x = take_room(canvas, SWATCH + width_of_text(meaning) + 4, LINE_HEIGHT);
    draw_text(canvas, x + SWATCH + 5, canvas->y + 12, SMALL, meaning);
    return x;
}

/* It explains only what is in this picture. */
static void draw_key(struct drawing *drawing) {
    const struct scene *scene = drawing->scene;
    struct canvas *canvas = &drawing->canvas;
    for (int32_t owner = OWNER_RESERVED; owner >= OWNER_SPLIT; owner--) {
        if (!(owner == OWNER_SPLIT ? drawing->has_crowds : has_owner(scene->holdings, owner)) ||
            (owner == OWNER_RESERVED && has_only_sizes(drawing->trace, scene->is_buddy)))
            continue;
        int x = add_to_key(canvas, name_of_owner(drawing->trace, owner));
        draw_box(canvas, (struct box){x, canvas->y + 2, SWATCH, 12, owner, .part = "key"});
    }
    if (scene->passed) {
        int x = add_to_key(canvas, _("looked at and passed over"));
        buffer_add(&canvas->svg, "<path d='M%d %dh15' " DOTTED "/>\n", x + 3, canvas->y + 8);
    }
    if (drawing->scene->shown.count < drawing->trace->span)
        draw_paragraph(canvas, _("The rest of memory is not drawn, since no block lies there."));
    end_row(canvas);
}

void draw_bar(struct drawing *drawing) {
    const struct scene *scene = drawing->scene;
    struct canvas *canvas = &drawing->canvas;
    struct holding *holdings = scene->holdings;
    canvas->y = scene->rover == NO_ROVER ? 0 : 2 * LINE_HEIGHT;
    draw_what_is_no_block(drawing);
    for (int bold = 0; bold <= 1; bold++) /* the new block goes on top */
        for_each (one, holdings)
            if (one->owner >= 0 && bold == is_new(scene, one->owner))
                draw_holding(drawing, *one, bold);
    for_each (each, scene->passed) {
        struct box hole = box_for(drawing, *each);
        int inset = MIN(4, hole.width / 2);
        if (hole.width > 0)
            buffer_add(&canvas->svg, "<path class='passed' d='M%d %dh%d' " DOTTED "/>\n",
                       hole.x + inset, hole.y + BAR_HEIGHT - 5, hole.width - 2 * inset);
    }
    if (scene->began != NO_ROVER)
        draw_marker(drawing, scene->began, false, 0);
    if (scene->rover != NO_ROVER)
        draw_marker(drawing, scene->rover, true, LINE_HEIGHT - 1);
    canvas->y += BAR_HEIGHT;
    (has_only_sizes(drawing->trace, scene->is_buddy) ? draw_hole_numbers
                                                     : draw_addresses)(drawing, canvas->y + 13);
    canvas->y += LINE_HEIGHT;
    draw_key(drawing);
}
