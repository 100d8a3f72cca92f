/* Knows a platform's sheet by its shape, since its headings follow the teacher's language. */
#include "grader/class/class.h"

#include <ctype.h>

static char *cell(const struct gradebook *book, size_t row, size_t column) {
    return cell_text(&book->sheet, row, column);
}

static size_t width_of(const struct gradebook *book) {
    return count_of(book->sheet.rows[book->sheet.heading].cells);
}

static char *digits_of(const char *text, size_t length) {
    char *digits = allocate(length + 1, 1), *end = digits;
    for (const char *at = text; at < text + length; at++)
        if (isdigit((unsigned char)*at))
            *end++ = *at;
    return digits;
}

/* Excel may show one as 2,210,001 or 2210001.00, and Brightspace writes a # before it. */
char *number_in_cell(const struct gradebook *book, size_t row, size_t column) {
    char *text = cell(book, row, column);
    struct match match;
    text += strspn(text, "#'");
    return matches("^([0-9]+|[0-9]{1,3}([,. ][0-9]{3})+)([.,]00?)?$", text, &match)
               ? digits_of(text, (size_t)match.groups[1].rm_eo)
               : text;
}

/* Moodle never groups thousands, and may have three decimals. */
double points_in(const struct gradebook *book, const char *text) {
    struct match match;
    if ((book->platform != MOODLE && matches("^[1-9][0-9]{0,2}[.,][0-9]{3}$", text, NULL)) ||
        !(matches("^([0-9]+)()([.,][0-9]+)?$", text, &match) ||
          matches("^([0-9]{1,3}([^0-9a-z]{1,3}[0-9]{3})+)([.,][0-9]{1,2})?$", text, &match)))
        return -1;
    const char *decimals = match_group(&match, 3);
    return strtod(
        format("%s.%s", digits_of(text, (size_t)match.groups[1].rm_eo), decimals + !!*decimals),
        NULL);
}

/* What every student's row has in this column; "" if they differ. */
static const char *text_of_all(const struct gradebook *book, size_t column) {
    const char *first = cell(book, book->first_row, column);
    for (size_t row = book->first_row; row < count_of(book->sheet.rows); row++)
        if (*cell(book, row, 0) && strcmp(cell(book, row, column), first) != 0)
            return "";
    return first;
}

/* The students' cells that are empty, or also those that hold points. */
static size_t count_marks(const struct gradebook *book, size_t column, bool with_points) {
    size_t count = 0;
    for (size_t row = book->first_row; row < count_of(book->sheet.rows); row++)
        count += !*cell(book, row, column) ||
                 (with_points && points_in(book, cell(book, row, column)) >= 0);
    return count;
}

static bool is_a_maximum(const char *text) {
    return matches("^[0-9]{1,4}([.,][0-9]+)?$|^10000([.,]0+)?$", text, NULL);
}

/*
 * A row starts with a word and a number, such as "Participant 31". After the mark comes the
 * maximum, or else a scale with a line for each level. (mod/assign/gradingtable.php)
 */
static const char *moodles_maximum(struct gradebook *book, struct error *error) {
    const char *key = cell(book, book->first_row, 0);
    if (!matches("^[^0-9]+[0-9]+$", key, NULL) || matches("^[a-z]{1,3}[0-9]+$", key, NULL))
        return NULL;
    for (size_t column = 2; column < width_of(book) && !book->platform; column++) {
        const char *text = text_of_all(book, column),
                   *next = cell(book, book->first_row, column + 1);
        if (strchr(text, '\n') && *next)
            set_error(error, _("%s: this assignment is graded on a scale, and not in points"),
                      book->sheet.path);
        if (!is_a_maximum(text) || is_a_maximum(next) || !count_marks(book, column - 1, true))
            continue;
        book->platform = MOODLE;
        book->key_column = 0;
        book->name_column = 1;
        book->column = column - 1;
    }
    return book->platform ? text_of_all(book, book->column + 1) : NULL;
}

/* One or two names come before its ID. The maxima are in the last row that has no ID, above the
 * students. Returns that row, or 0. (lib/gradebook_exporter.rb) */
static size_t canvas_row_of_maxima(struct gradebook *book) {
    size_t id = column_matching(&book->sheet, "^ID$"), row = book->first_row;
    while (row + 1 < count_of(book->sheet.rows) && !*cell(book, row, id))
        row++;
    bool has_the_row =
        row > book->first_row && starts_with(book->sheet.rows[row - 1].cells[0], "    ");
    if ((id != 1 && id != 2) ||
        !(has_the_row || column_matching(&book->sheet, "^Section$|^SIS Login ID$") != NO_COLUMN))
        return 0;
    book->platform = CANVAS;
    book->key_column = id;
    book->name_column = 0;
    book->first_row = row;
    return row - 1;
}

/* A platform adds its own number or the maximum to an assignment's name. */
static bool is_meant(const char *heading, const char *wanted) {
    struct match match;
    bool has_more =
        matches("^(.*[^ ]) *([(][0-9]+[)]|[[]Total Pts.*|Points Grade <.*)$", heading, &match);
    if (!wanted)
        return has_more ||
               matches("^(grade|mark|score|成绩|分数|得分)( *[/(（].*)?$", heading, NULL);
    return are_the_same_name(heading, wanted) ||
           (has_more && are_the_same_name(match_group(&match, 1), wanted));
}

static void find_column_for_marks(struct gradebook *book, const char *wanted, struct error *error) {
    char *all = NULL;
    size_t count = 0;
    for (size_t column = 0; column < width_of(book); column++) {
        const char *heading = cell(book, book->sheet.heading, column);
        if (column == book->key_column || column == book->name_column)
            continue;
        add_lines(&all, "\n  %s", heading);
        if ((book->platform != MOODLE || column == book->column) &&
            ((book->platform == MOODLE && !wanted) || is_meant(heading, wanted)) && count++ == 0)
            book->column = column;
    }
    /* A number, a name, and room for a mark. */
    if (!count && !wanted && width_of(book) == 3 && book->name_column < 2 &&
        count_marks(book, 2, false) == count_of(book->sheet.rows) - book->first_row)
        book->column = 2;
    else if (count != 1)
        set_error(error,
                  _("%s: pass --column with just one of these headings, to say where the marks go. "
                    "If they are a title, delete that row.%s"),
                  book->sheet.path, all ? all : "");
}

/* "Lab2/20" and "Oct/15" may be dates. */
static bool may_end_with_a_date(const char *heading) {
    return matches("([0-9]|(^|[^a-z])(jan|feb|mar|apr|may|jun|jul|aug|sept?|oct|nov|dec))/[0-9]+$",
                   heading, NULL);
}

/* Any other sheet may state it in the heading, or in a column. NULL if it does not, and "" if that
 * is in doubt. */
static const char *stated_maximum(const struct gradebook *book) {
    struct match match;
    size_t column =
        column_matching(&book->sheet, "^(max([. ].*)?|maximum.*|out of|最高成绩|最高分|满分)$");
    const char *heading = cell(book, book->sheet.heading, book->column);
    if (matches("(Total Pts:|MaxPoints:|out of|max[a-z.:]*|满分) *([0-9][0-9.,]*)", heading,
                &match) ||
        (!may_end_with_a_date(heading) &&
         matches("([^0-9]/|[(]|（) *([0-9][0-9.,]*) *(pts|points|分|$)", heading, &match)))
        return match_group(&match, 2);
    if (column != NO_COLUMN)
        return text_of_all(book, column);
    /* A number in brackets may be the maximum, and so may one in a first row that is nobody's. */
    bool is_a_students = false;
    for (size_t i = 0; i < width_of(book); i++)
        is_a_students |= matches("[0-9]{4}", cell(book, book->first_row, i), NULL);
    bool has_points = points_in(book, cell(book, book->first_row, book->column)) > 0;
    return matches("([(]|（).*[0-9%]|/ *[0-9]", heading, NULL) || (has_points && !is_a_students)
               ? ""
               : NULL;
}

static int by_text(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

/* A course's number would stand in several rows. */
static void gather_numbers(struct gradebook *book) {
    size_t count = count_of(book->sheet.rows) - book->first_row;
    const char **cells = allocate(count, sizeof(*cells));
    for (size_t column = 0; column < width_of(book); column++) {
        for (size_t i = 0; i < count; i++)
            cells[i] = number_in_cell(book, book->first_row + i, column);
        qsort(cells, count, sizeof(*cells), by_text);
        for (size_t i = 0; i < count && column != book->key_column; i++)
            if (matches("[0-9]{4}$", cells[i], NULL) &&
                (i == 0 || by_text(&cells[i - 1], &cells[i])) &&
                (i + 1 == count || by_text(&cells[i], &cells[i + 1])))
                PUSH(book->numbers, cells[i]);
    }
}

struct gradebook gradebook_load(const char *path, const char *column, struct error *error) {
    struct gradebook book = {sheet_load(path, error), .key_column = NO_COLUMN};
    book.first_row = book.sheet.heading + 1;
    if (book.first_row >= count_of(book.sheet.rows))
        set_error(error, _("%s has no student's row"), path);
    if (error->message)
        return book;
    book.name_column =
        column_matching(&book.sheet, "^(full name|student|name|last name|全名|姓名)$");
    const char *maximum = moodles_maximum(&book, error);
    size_t row_of_maxima = maximum ? 0 : canvas_row_of_maxima(&book);
    find_column_for_marks(&book, column, error);
    if (book.platform != MOODLE)
        maximum = book.platform == CANVAS ? cell(&book, row_of_maxima, book.column)
                                          : stated_maximum(&book);
    if (maximum && (book.maximum = points_in(&book, maximum)) <= 0)
        set_error(error, _("%s: it is not clear what the column %s is out of. %s"), path,
                  cell(&book, book.sheet.heading, book.column),
                  book.platform
                      ? _("Set the assignment's points, and download the sheet again.")
                      : _("End that heading with a space and its maximum, as in 'Lab 2 /20'."));
    bool has_a_comma = maximum && strpbrk(maximum, ".,") ? matches(",[0-9]*$", maximum, NULL)
                                                         : book.sheet.separator == ';';
    book.decimal_sign = has_a_comma ? ',' : '.';
    gather_numbers(&book);
    return book;
}
