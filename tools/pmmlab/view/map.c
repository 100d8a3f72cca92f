/* Fits the stretches of memory into a line of cells, and draws them. */
#include "view/view.h"

enum { MOST_CELLS_A_FRAME = 3 };

/* Keeps them in order. False if there is no room for another. */
static bool add_edge(struct scale *scale, size_t frame) {
    size_t place = 0;
    while (place < scale->edge_count && scale->edges[place] < frame)
        place++;
    if (place < scale->edge_count && scale->edges[place] == frame)
        return true;
    if (scale->edge_count == scale->width)
        return false;
    memmove(&scale->edges[place + 1], &scale->edges[place],
            (scale->edge_count++ - place) * sizeof(size_t));
    scale->edges[place] = frame;
    return true;
}

struct scale even_scale(struct frame_range window, size_t most_width) {
    return (struct scale){window, .width = MIN(most_width, window.count)};
}

struct scale scale_for(struct holding *const *pictures, size_t count, struct frame_range window,
                       size_t busy_frames, size_t most_width) {
    size_t cells_a_frame = MIN(most_width / window.count, MOST_CELLS_A_FRAME);
    struct scale scale = {window,
                          .width = cells_a_frame ? cells_a_frame * window.count : most_width};
    scale.edges = allocate(scale.width + 1, sizeof(size_t));
    scale.columns = allocate(scale.width + 1, sizeof(size_t));
    for (size_t i = 0; i < count; i++)
        for_each (one, pictures[i])
            if (!add_edge(&scale, one->frames.first))
                return even_scale(window, most_width);
    for (size_t i = 1; i < scale.edge_count; i++) {
        size_t even = MIN(scale.edges[i] - window.first, busy_frames) * scale.width / busy_frames;
        scale.columns[i] =
            MIN(MAX(even, scale.columns[i - 1] + 1), scale.width - (scale.edge_count - i));
    }
    scale.columns[scale.edge_count] = scale.width;
    scale.edges[scale.edge_count] = window.first + window.count;
    return scale;
}

static size_t column_of(const struct scale *scale, size_t frame) {
    frame = MAX(frame, scale->window.first);
    for (size_t i = 0; i < scale->edge_count; i++)
        if (frame < scale->edges[i + 1])
            return scale->columns[i] + (frame - scale->edges[i]) *
                                           (scale->columns[i + 1] - scale->columns[i]) /
                                           (scale->edges[i + 1] - scale->edges[i]);
    return MIN((frame - scale->window.first) * scale->width / scale->window.count, scale->width);
}

static void repeat(char symbol, size_t times, FILE *file) {
    while (times-- > 0)
        fputc(symbol, file);
}

/* A name that does not fit keeps its end, where P1 and P2 differ. */
static void draw_block(const char *name, size_t width, FILE *file) {
    const char *shown = printable(name, false);
    while (display_width(shown) > width)
        utf8_next(&shown);
    fputs(shown, file);
    repeat('=', width - display_width(shown), file);
}

/* `*one` is the holding that has the first frame, and becomes the one that has the frame `end`. */
static char density_symbol(const struct holding **one, size_t first, size_t end) {
    size_t free_frames = 0, used = 0;
    for (size_t count; first < end; first += count) {
        size_t left = (*one)->frames.first + (*one)->frames.count - first;
        count = MIN(left, end - first);
        free_frames += (*one)->owner == OWNER_FREE ? count : 0;
        used += (*one)->owner != OWNER_FREE && (*one)->owner != OWNER_RESERVED ? count : 0;
        *one += count == left;
    }
    if (used == 0)
        return free_frames ? '.' : '#';
    if (free_frames == 0)
        return '=';
    return used > free_frames ? '+' : ':';
}

void draw_map(struct holding *holdings, const struct scale *scale, const struct trace *trace,
              bool coloured, FILE *file) {
    static const char *const backgrounds[] = {"\033[30;46m", "\033[30;43m", "\033[30;42m",
                                              "\033[97;45m", "\033[97;44m", "\033[97;41m"};
    const struct holding *one = holdings;
    struct frame_range window = scale->window;
    for (size_t cell = 0; !scale->edges && cell < scale->width; cell++) {
        char symbol = density_symbol(&one, window.first + cell * window.count / scale->width,
                                     window.first + (cell + 1) * window.count / scale->width);
        bool tinted = coloured && strchr(":+=", symbol);
        fprintf(file, "%s%c%s", tinted ? colour(backgrounds[symbol != '=']) : "", symbol,
                tinted ? colour(PLAIN) : "");
    }
    for (; scale->edges && one < holdings + count_of(holdings); one++) {
        size_t width = column_of(scale, one->frames.first + one->frames.count) -
                       column_of(scale, one->frames.first);
        if (one->owner < 0) {
            repeat(".#*-?"[-1 - one->owner], width, file);
            continue;
        }
        fputs(coloured ? colour(backgrounds[(size_t)one->owner % LENGTH(backgrounds)]) : "", file);
        draw_block(block_name(trace, (size_t)one->owner), width, file);
        fputs(coloured ? colour(PLAIN) : "", file);
    }
}

const char *legend_of_map(const struct trace *trace, bool has_blocks, bool has_withheld) {
    struct buffer legend = {0};
    buffer_add(&legend, has_blocks ? _(". free  A== block A  - rounding  * heap")
                                   : _(". free  : a little used  + mostly used  = full"));
    if (trace->pages < trace->span)
        buffer_add(&legend, "  # %s", name_of_owner(trace, OWNER_RESERVED));
    if (has_blocks && has_withheld)
        buffer_add(&legend, "  ? %s", name_of_owner(trace, OWNER_NOT_OFFERED));
    return legend.string;
}

void underline_map(const struct scale *scale, struct frame_range run, FILE *file) {
    size_t start = column_of(scale, run.first), end = column_of(scale, run.first + run.count);
    repeat(' ', start, file);
    repeat('^', end > start ? end - start : 1, file);
}
