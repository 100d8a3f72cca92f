/* Draws on two logarithmic axes, so that a list's cost is a rising straight line. */
#include "bench/bench.h"

#include <math.h>

enum { WIDTH = 760, HEIGHT = 420, LEFT = 70, RIGHT = 170, TOP = 40, BOTTOM = 50 };
enum { LOWEST_POWER = 1, HIGHEST_POWER = 4, LABEL_GAP = 14, MOST_LINES = 32 };

static double x_of(double pages) {
    return LEFT + (WIDTH - LEFT - RIGHT) * (log2(pages) - SMALLEST_PLOTTED_ORDER) /
                      (LARGEST_PLOTTED_ORDER - SMALLEST_PLOTTED_ORDER);
}

static double y_of(double cost) {
    double power = MIN(MAX(log10(cost), LOWEST_POWER), HIGHEST_POWER);
    return HEIGHT - BOTTOM -
           (HEIGHT - TOP - BOTTOM) * (power - LOWEST_POWER) / (HIGHEST_POWER - LOWEST_POWER);
}

static void draw_axes(FILE *file) {
    for (int power = LOWEST_POWER; power <= HIGHEST_POWER; power++) {
        double cost = pow(10, power), y = y_of(cost);
        fprintf(file,
                "<path d='M%d %.1fH%d' stroke='#ccc'/><text x='%d' y='%.1f' "
                "text-anchor='end'>%.0f</text>\n",
                LEFT, y, WIDTH - RIGHT, LEFT - 8, y + 4, cost);
    }
    for (int order = SMALLEST_PLOTTED_ORDER; order <= LARGEST_PLOTTED_ORDER; order += 2)
        fprintf(file, "<text x='%.1f' y='%d' text-anchor='middle'>%d%c</text>\n", x_of(exp2(order)),
                HEIGHT - BOTTOM + 18, 1 << order % 10, order < 20 ? 'K' : 'M');
    fprintf(file,
            "<text x='%d' y='%d' text-anchor='middle'>pages in the arena</text>\n"
            "<text x='%d' y='22' font-weight='bold'>Instructions for an allocation and a free on "
            "mixed, through the vtable</text>\n",
            (LEFT + WIDTH - RIGHT) / 2, HEIGHT - 10, LEFT);
}

/* Returns the manager's last result. */
static const json_t *draw_line(FILE *file, const json_t *results, const json_t *manager,
                               const char *colour) {
    const json_t *result, *last = NULL;
    size_t i;
    fprintf(file, "<polyline fill='none' stroke='%s' stroke-width='2.5' points='", colour);
    json_array_foreach (results, i, result) {
        if (!json_equal(json_object_get(result, "manager"), manager))
            continue;
        fprintf(file, "%.1f,%.1f ", x_of(json_number_at(result, "pages")),
                y_of(json_number_at(result, "pair")));
        last = result;
    }
    fputs("'/>\n", file);
    return last;
}

void write_plot(const char *path, const json_t *results, struct error *error) {
    static const char *const colours[] = {"#b3261e", "#a85a00", "#1758b8",
                                          "#7a3fb0", "#14692e", "#333"};
    struct text svg;
    FILE *file = text_open(&svg);
    fprintf(file,
            "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %d %d' font-family='sans-serif' "
            "font-size='13'>\n"
            "<rect width='100%%' height='100%%' fill='#fff'/>\n",
            WIDTH, HEIGHT);
    draw_axes(file);
    double label_heights[MOST_LINES];
    const json_t *result;
    size_t i, lines = 0;
    json_array_foreach (results, i, result) {
        if (json_number_at(result, "pages") != exp2(SMALLEST_PLOTTED_ORDER) || lines == MOST_LINES)
            continue;
        const char *colour = colours[lines % LENGTH(colours)];
        const json_t *last = draw_line(file, results, json_object_get(result, "manager"), colour);
        double y = y_of(json_number_at(last, "pair")) + 4;
        for (size_t other = 0; other < lines; other++)
            if (fabs(y - label_heights[other]) < LABEL_GAP)
                y = label_heights[other] + (y < label_heights[other] ? -LABEL_GAP : LABEL_GAP);
        label_heights[lines++] = y;
        fprintf(file, "<text x='%.1f' y='%.1f' fill='%s'>%s: %.0f</text>\n",
                x_of(json_number_at(last, "pages")) + 8, y, colour, json_string_at(last, "manager"),
                json_number_at(last, "pair"));
    }
    fputs("</svg>\n", file);
    text_close(&svg);
    write_output(path, svg.string, svg.length, error);
}
