/* Fits the stretches of memory into a line of cells, and draws them. */
#include "view/view.h"

enum { MOST_CELLS_A_FRAME = 3 };

static void place_stretches(struct map *map) {
    size_t column = 0;
    for (size_t i = 0; i < map->stretch_count; i++) {
        struct stretch *stretch = &map->stretches[i];
        size_t frames_so_far = stretch->frames.first + stretch->frames.count - map->window.first;
        size_t end = frames_so_far * map->width / map->window.count;
        end = MIN(MAX(end, column + 1), map->width - (map->stretch_count - 1 - i));
        stretch->column = column;
        stretch->width = end - column;
        column = end;
    }
}

size_t map_width_for(size_t frames, size_t most_width) {
    size_t cells_a_frame = MIN(most_width / frames, MOST_CELLS_A_FRAME);
    return cells_a_frame ? cells_a_frame * frames : most_width;
}

int32_t *owners_of(struct holdings holdings, size_t span) {
    int32_t *owners = allocate(span, sizeof(*owners));
    for (const struct holding *one = holdings.all; one < holdings.all + holdings.count; one++)
        for (size_t i = 0; i < one->frames.count; i++)
            owners[one->frames.first + i] = one->owner;
    return owners;
}

struct map map_of(const int32_t *owners, struct frame_range window, size_t most_width) {
    struct map map = {owners, window, map_width_for(window.count, most_width), NULL, 0};
    for (size_t frame = window.first; frame < window.first + window.count; frame++) {
        if (map.stretch_count && owners[frame] == owners[frame - 1]) {
            map.stretches[map.stretch_count - 1].frames.count++;
        } else if (map.stretch_count < map.width) {
            PUSH(map.stretches, map.stretch_count,
                 (struct stretch){{frame, 1}, owners[frame], 0, 0});
        } else {
            map_destroy(&map);
            break;
        }
    }
    place_stretches(&map);
    return map;
}

void map_destroy(struct map *map) {
    discard(map->stretches);
    map->stretches = NULL;
    map->stretch_count = 0;
}

static void repeat(char symbol, size_t times, FILE *file) {
    while (times-- > 0)
        fputc(symbol, file);
}

/* A name that does not fit keeps its end, where P1 and P2 differ. */
static void draw_block(const char *name, size_t width, FILE *file) {
    char *clean = printable(name, false);
    const char *shown = clean;
    while (display_width(shown) > width)
        utf8_next(&shown);
    fputs(shown, file);
    repeat('=', width - display_width(shown), file);
    discard(clean);
}

static char density_symbol(const int32_t *owners, size_t count) {
    size_t free_frames = 0, reserved = 0;
    for (size_t i = 0; i < count; i++) {
        free_frames += owners[i] == OWNER_FREE;
        reserved += owners[i] == OWNER_RESERVED;
    }
    size_t used = count - free_frames - reserved;
    if (used == 0)
        return free_frames ? '.' : '#';
    if (free_frames == 0)
        return '=';
    return used > free_frames ? '+' : ':';
}

void map_draw(const struct map *map, const struct trace *trace, bool coloured, FILE *file) {
    static const char *const backgrounds[] = {"\033[30;46m", "\033[30;43m", "\033[30;42m",
                                              "\033[97;45m", "\033[97;44m", "\033[97;41m"};
    for (size_t cell = 0; !map->stretches && cell < map->width; cell++) {
        size_t first = cell * map->window.count / map->width,
               end = (cell + 1) * map->window.count / map->width;
        char symbol = density_symbol(map->owners + map->window.first + first, end - first);
        bool tinted = coloured && strchr(":+=", symbol);
        fprintf(file, "%s%c%s", tinted ? colour(backgrounds[symbol != '=']) : "", symbol,
                tinted ? colour(PLAIN) : "");
    }
    for (size_t i = 0; map->stretches && i < map->stretch_count; i++) {
        const struct stretch *stretch = &map->stretches[i];
        if (stretch->owner < 0) {
            repeat(".#*-"[-1 - stretch->owner], stretch -> width, file);
            continue;
        }
        fputs(coloured ? colour(backgrounds[(size_t)stretch->owner % LENGTH(backgrounds)]) : "",
              file);
        draw_block(block_name(trace, (size_t)stretch->owner), stretch->width, file);
        fputs(coloured ? colour(PLAIN) : "", file);
    }
}

static size_t column_of(const struct map *map, size_t frame) {
    frame = MAX(frame, map->window.first);
    for (size_t i = 0; i < map->stretch_count; i++) {
        const struct stretch *stretch = &map->stretches[i];
        size_t offset = frame - stretch->frames.first;
        if (offset < stretch->frames.count)
            return stretch->column + offset * stretch->width / stretch->frames.count;
    }
    return MIN((frame - map->window.first) * map->width / map->window.count, map->width);
}

void map_underline(const struct map *map, struct frame_range run, FILE *file) {
    size_t start = column_of(map, run.first), end = column_of(map, run.first + run.count);
    repeat(' ', start, file);
    repeat('^', end > start ? end - start : 1, file);
}
