/* Lays out rows as an aligned table, or as CSV. */
#include "view/view.h"

enum { GAP = 2 };

struct widths {
    const struct column *column;
    size_t width;
    bool numeric;
};

static bool is_a_failure(const struct column *column, const json_t *row) {
    return json_is_false(json_object_get(row, column->key));
}

static char *cell_text(const struct column *column, const json_t *row) {
    const json_t *value = json_object_get(row, column->key);
    if (is_a_failure(column, row))
        return format(_("failed"));
    if (json_is_number(value))
        return format("%.*f", column->decimals, json_number_value(value));
    return printable(json_is_string(value) ? json_string_value(value) : "-", false);
}

static struct widths *lay_out(const struct column *columns, const json_t *rows) {
    struct widths *layouts = NULL;
    for (const struct column *column = columns; column->key; column++) {
        struct widths layout = {column, column->title ? display_width(_(column->title)) : 0, false};
        bool present = false;
        const json_t *row;
        size_t i;
        json_array_foreach (rows, i, row) {
            layout.width = MAX(layout.width, display_width(cell_text(column, row)));
            layout.numeric |= json_is_number(json_object_get(row, column->key));
            present |= json_object_get(row, column->key) != NULL;
        }
        if (present)
            PUSH(layouts, layout);
    }
    return layouts;
}

static void print_cell(const struct widths *layout, const json_t *row, bool last) {
    char *text = row ? cell_text(layout->column, row) : format("%s", _(layout->column->title));
    int padding = (int)(layout->width - display_width(text));
    const char *style = !row ? BOLD : is_a_failure(layout->column, row) ? RED : NULL;
    printf("%*s%s%s%s", layout->numeric ? padding : 0, "", style ? colour(style) : "", text,
           style ? colour(PLAIN) : "");
    printf("%*s", last ? 0 : GAP + (layout->numeric ? 0 : padding), last ? "\n" : "");
}

void print_table(const struct column *columns, const json_t *rows) {
    struct widths *layouts = lay_out(columns, rows);
    size_t count = count_of(layouts);
    for (size_t first = 1, end; first < count; first = end) {
        size_t width = layouts[0].width + GAP + layouts[first].width;
        for (end = first + 1;
             end < count && (width += GAP + layouts[end].width) <= terminal_width();)
            end++;
        fputs(first > 1 ? "\n" : "", stdout);
        for (size_t line = 0; line <= json_array_size(rows); line++) {
            const json_t *row = line ? json_array_get(rows, line - 1) : NULL;
            print_cell(&layouts[0], row, false);
            for (size_t i = first; i < end; i++)
                print_cell(&layouts[i], row, i + 1 == end);
        }
    }
}

void write_csv_text(FILE *file, const char *text) {
    bool formula = *text && strchr("=+-@\t\r", *text),
         quoted = formula || strpbrk(text, ",;\"\r\n");
    fprintf(file, "%s%s", quoted ? "\"" : "", formula ? "'" : "");
    for (; *text; text++)
        fprintf(file, "%s%c", *text == '"' ? "\"" : "", *text);
    fputs(quoted ? "\"" : "", file);
}

void print_csv_line(const struct column *columns, const json_t *row) {
    for (const struct column *column = columns; column->key; column++) {
        const json_t *value = json_object_get(row, column->key);
        if (!row || json_is_string(value))
            write_csv_text(stdout, row ? json_string_value(value) : column->key);
        else if (json_is_number(value))
            printf(json_is_integer(value) ? "%.0f" : "%.4f", json_number_value(value));
        putchar(column[1].key ? ',' : '\n');
    }
}

void print_csv(const struct column *columns, const json_t *rows) {
    struct column *present = NULL;
    for_each (layout, lay_out(columns, rows))
        PUSH(present, *layout->column);
    PUSH(present, (struct column){0});
    for (size_t line = 0; line <= json_array_size(rows); line++)
        print_csv_line(present, line ? json_array_get(rows, line - 1) : NULL);
}

void print_json(json_t *value) {
    json_dumpf(value, stdout, JSON_REAL_PRECISION(9));
    putchar('\n');
    json_decref(value);
}
