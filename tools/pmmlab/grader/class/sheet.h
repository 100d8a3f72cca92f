/* A spreadsheet that was saved as CSV, with its cells as text. */
#pragma once

#include "os/base.h"

struct sheet_row {
    char **cells;
    size_t count;
};

struct sheet {
    const char *path;
    struct sheet_row *rows; /* without the empty ones */
    size_t row_count;
    size_t heading; /* the first row with several cells; a title may stand above it */
    char separator;
    bool is_from_excel; /* it had a byte-order mark, or was not UTF-8 */
};

#define NO_COLUMN SIZE_MAX

struct sheet sheet_load(const char *path, struct error *error);

/* In UTF-8, with the same separator. */
void sheet_write(const struct sheet *sheet, FILE *file);

/* A copy without spaces at its ends, or the ="..." that keeps Excel from making it a number. It is
 * "" for a cell that the row lacks. */
char *cell_text(const struct sheet *sheet, size_t row, size_t column);
void set_cell(struct sheet *sheet, size_t row, size_t column, char *text);

/* The first whose heading matches the pattern, or NO_COLUMN. */
size_t column_matching(const struct sheet *sheet, const char *pattern);
