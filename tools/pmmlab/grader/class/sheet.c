/* Reads and writes CSV through libcsv. */
#include "grader/class/class.h"

#include <csv.h>
#include <errno.h>

enum { LARGEST_SHEET = 64 << 20 };

static void add_cell(void *bytes, size_t size, void *argument) {
    struct sheet *sheet = argument;
    PUSH(LAST(sheet->rows).cells, format("%.*s", (int)size, bytes ? (const char *)bytes : ""));
}

static void start_row(int ending, void *argument) {
    struct sheet *sheet = argument;
    const struct sheet_row *last = ending ? &LAST(sheet->rows) : NULL;
    if (last && count_of(last->cells) == 1 && !last->cells[0][strspn(last->cells[0], " \t")])
        (void)POP(sheet->rows); /* a line of spaces is as empty as it looks */
    PUSH(sheet->rows, (struct sheet_row){0});
}

static int is_no_space(unsigned char c) {
    (void)c;
    return false;
}

static size_t filled_cells(const struct sheet_row *row) {
    size_t count = 0;
    for_each (cell, row->cells)
        count += **cell != '\0';
    return count;
}

/* Returns false if a quotation mark is never closed. */
static bool parse(struct sheet *sheet, const char *text) {
    struct csv_parser parser;
    require_memory(csv_init(&parser, 0) == 0);
    csv_set_delim(&parser, (unsigned char)sheet->separator);
    csv_set_space_func(&parser, is_no_space);
    start_row(0, sheet);
    csv_parse(&parser, text, strlen(text), add_cell, start_row, sheet);
    csv_set_opts(&parser, CSV_STRICT | CSV_STRICT_FINI);
    bool is_closed = csv_fini(&parser, add_cell, start_row, sheet) == 0;
    csv_free(&parser);
    (void)POP(sheet->rows);
    while (sheet->heading + 1 < count_of(sheet->rows) &&
           filled_cells(&sheet->rows[sheet->heading]) < 2)
        sheet->heading++;
    return is_closed;
}

static size_t width_of(const struct sheet *sheet) {
    return count_of(sheet->rows) ? filled_cells(&sheet->rows[sheet->heading]) : 0;
}

/* Excel uses the separator of the teacher's region. */
struct sheet sheet_load(const char *path, struct error *error) {
    size_t size;
    note_input(path);
    char *bytes = read_file(path, LARGEST_SHEET, &size);
    struct sheet best = {.path = path};
    if (!bytes || starts_with(bytes, "PK\3\4") || starts_with(bytes, "\xd0\xcf")) {
        set_error(error, "%s: %s", path,
                  bytes ? _("this is a workbook; save it as CSV") : strerror(errno));
        return best;
    }
    char *text = decode(bytes, size);
    if (!text) {
        set_error(error, "%s", why_not_decoded(path));
        return best;
    }
    bool is_from_excel = marked_encoding(bytes) || strcmp(text, bytes) != 0;
    text = with_plain_line_ends(text, strlen(text));
    bool is_closed = true;
    for (const char *separator = ",;\t"; *separator; separator++) {
        struct sheet sheet = {path, .separator = *separator, is_from_excel};
        bool closes = parse(&sheet, text + (starts_with(text, "sep=") ? strcspn(text, "\n") : 0));
        if (!best.separator || width_of(&sheet) > width_of(&best)) {
            best = sheet;
            is_closed = closes;
        }
    }
    if (!is_closed)
        set_error(error, _("%s: a quotation mark in row %zu is never closed"), path,
                  count_of(best.rows) + 1);
    else if (width_of(&best) < 2)
        set_error(error, _("%s: it has no row of headings"), path);
    return best;
}

void sheet_write(const struct sheet *sheet, FILE *file) {
    fputs(sheet->is_from_excel ? "\xef\xbb\xbf" : "", file);
    for_each (row, sheet->rows) {
        for (size_t i = 0; i < count_of(row->cells); i++) {
            const char *cell = row->cells[i];
            if (i > 0)
                fputc(sheet->separator, file);
            if (strpbrk(cell, "\"\n,;\t") || *cell == ' ')
                csv_fwrite(file, cell, strlen(cell));
            else
                fputs(cell, file);
        }
        fputs("\r\n", file);
    }
}

char *cell_text(const struct sheet *sheet, size_t row, size_t column) {
    struct match match;
    const char *cell =
        column < count_of(sheet->rows[row].cells) ? sheet->rows[row].cells[column] : "";
    if (matches("^[[:space:]]*=\"(.*)\"[[:space:]]*$", cell, &match))
        return match_group(&match, 1);
    size_t end = strlen(cell += strspn(cell, " \t\n"));
    while (end > 0 && strchr(" \t\n", cell[end - 1]))
        end--;
    return format("%.*s", (int)end, cell);
}

void set_cell(struct sheet *sheet, size_t row, size_t column, char *text) {
    struct sheet_row *its = &sheet->rows[row];
    while (count_of(its->cells) <= column)
        PUSH(its->cells, "");
    its->cells[column] = keep(text);
    keep(its->cells);
}

size_t column_matching(const struct sheet *sheet, const char *pattern) {
    size_t width = count_of(sheet->rows) ? count_of(sheet->rows[sheet->heading].cells) : 0;
    for (size_t column = 0; column < width; column++)
        if (matches(pattern, cell_text(sheet, sheet->heading, column), NULL))
            return column;
    return NO_COLUMN;
}
