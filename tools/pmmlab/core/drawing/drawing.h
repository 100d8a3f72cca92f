/* A scene as SVG. The page, its Save as SVG and replay --svg all get their picture from here. */
#pragma once

#include "core/narration/narration.h"

/* ---- canvas.c: boxes and text. The ink is currentColor, so a dark page can change it ---- */

enum { LINE_HEIGHT = 18, LABEL_GAP = 4 };

/* It is filled from the top, row by row. */
struct canvas {
    struct buffer svg;
    int width;
    int x, y, row_height; /* of the row that is being filled */
};

struct box {
    int x, y, width, height;
    int32_t owner;
    const char *part;     /* of the picture, such as "leaf"; it is the box's class */
    const char *title;    /* all that is known of it, which a browser shows under the pointer */
    const char *lines[2]; /* each is left out if it does not fit */
    bool is_bold;
};

int width_of_text(const char *text);

/* Its end, after "…", if the whole is too wide. "" if not even that fits. */
const char *shortened(const char *text, int width);

/* `y` is the baseline. */
void draw_text(struct canvas *canvas, int x, int y, const char *attributes, const char *text);
void draw_box(struct canvas *canvas, struct box box);

/* Returns the x of room for so much in the present row, or else in a new one. */
int take_room(struct canvas *canvas, int width, int height);
void end_row(struct canvas *canvas);
void draw_paragraph(struct canvas *canvas, const char *text);

/* ---- bar.c and drawing.c ---- */

enum { NARROW_PICTURE = 340, WIDE_PICTURE = 720 };

struct drawing {
    struct canvas canvas;
    const struct trace *trace;
    const struct scene *scene;
    struct holding *tagged; /* the blocks that are too narrow for their labels */
    bool has_crowds;
};

/* Memory from left to right, with its markers, addresses and key. */
void draw_bar(struct drawing *drawing);

/* Such as "A: 40K at 0". */
const char *title_of_holding(const struct drawing *drawing, struct holding one);

/* Whether the step has just placed this block. */
static inline bool is_new(const struct scene *scene, int32_t owner) {
    return scene->answer && owner == (int32_t)scene->op->block;
}

const char *draw_scene(const struct scene *scene, int width);

/* The wide picture as a file: on white, with the run's title and the free list. */
const char *draw_sheet(const struct scene *scene, const char *title);
