/* Finds each student's row and the column for the marks, and then fills that in. */
#include "grader/class/class.h"

#include <ctype.h>
#include <strings.h>

/* What a row says about whose it is. Each may be "". */
struct person {
    const char *key, *name, *group, *number;
};

typedef bool row_test(struct person person, const struct student *student);

static char *cell(const struct gradebook *book, size_t row, size_t column) {
    return cell_text(&book->sheet, row, column);
}

/* Excel may show a student number as it would any other: 2,210,001 or 2210001.00. */
static char *key_in(const struct gradebook *book, size_t row) {
    char *text = cell(book, row, book->key_column), *end = text;
    struct match match;
    if (!matches("^([0-9]+|[0-9]{1,3}([,. ][0-9]{3})+)([.,]00?)?$", text, &match))
        return text;
    for (const char *at = text; at < text + match.groups[1].rm_eo; at++)
        if (isdigit((unsigned char)*at))
            *end++ = *at;
    *end = '\0';
    return text;
}

static struct person person_in(const struct gradebook *book, size_t row) {
    return (struct person){key_in(book, row), cell(book, row, book->name_column),
                           cell(book, row, column_matching(&book->sheet, "^(group|小组)$")),
                           cell(book, row, column_matching(&book->sheet, "^SIS User ID$"))};
}

/* Moodle leaves some characters out of a folder's name. */
static char *letters_of(const char *name) {
    char *letters = format("%s", name), *end = letters;
    for (; *name; name++)
        if (isalnum((unsigned char)*name) || (*name & 0x80))
            *end++ = *name;
    *end = '\0';
    return letters;
}

static bool is_spelt_alike(const char *in_sheet, const char *in_export, bool may_have_more) {
    char *one = letters_of(in_sheet), *other = letters_of(in_export);
    bool is_alike = are_the_same_name(one, other) ||
                    (may_have_more && (strcasestr(other, one) || strcasestr(one, other)));
    discard(one);
    discard(other);
    return is_alike;
}

/* A number in the export is a participant's or a group's, and holds for one assignment. So the name
 * must agree too. (mod/assign/feedback/offline/importgradeslib.php) */
static bool is_in_moodles_row(struct person person, const struct student *student) {
    const char *number = person.key + strcspn(person.key, "0123456789");
    if (student->platform != MOODLE)
        return false;
    return (*person.group && is_spelt_alike(person.group, student->name, false)) ||
           (*number && strcmp(number, student->account) == 0 &&
            is_spelt_alike(person.name, student->label, true));
}

/* Excel drops a number's first zeros, and Brightspace writes a # before it. */
static bool is_their_number(const char *text, const struct student *student) {
    text += strspn(text, "#'");
    char *between_commas = format(",%s,", text);
    bool is_theirs =
        *text && ((*student->id && strcasecmp(text + strspn(text, "0"),
                                              student->id + strspn(student->id, "0")) == 0) ||
                  (student->members && strstr(student->members, between_commas)));
    discard(between_commas);
    return is_theirs;
}

static bool is_in_canvas_row(struct person person, const struct student *student) {
    if (student->platform == CANVAS)
        return strcmp(person.key, student->account) == 0;
    return is_their_number(person.number, student);
}

static bool is_in_plain_row(struct person person, const struct student *student) {
    bool has_a_user_name = student->platform == BLACKBOARD || student->platform == GITHUB_CLASSROOM;
    return is_their_number(person.key, student) ||
           (has_a_user_name && strcmp(person.key, student->account) == 0);
}

/* The column in which most students' numbers stand. */
static void find_column_of_numbers(struct gradebook *book, const struct roster *roster) {
    size_t best = NO_COLUMN, most = 0;
    for (book->key_column = 0; book->key_column < book->sheet.rows[book->sheet.heading].count;
         book->key_column++) {
        size_t found = 0;
        for (size_t row = book->first_row; row < book->sheet.row_count; row++) {
            char *key = key_in(book, row);
            for (size_t i = 0; i < roster->student_count; i++)
                found += is_in_plain_row((struct person){.key = key}, &roster->students[i]);
            discard(key);
        }
        best = found > most ? book->key_column : best;
        most = MAX(most, found);
    }
    book->key_column = best;
}

/* Canvas has a row of maxima under its headings. (lib/gradebook_importer.rb) */
static row_test *recognise(struct gradebook *book, const struct roster *roster) {
    const struct sheet *sheet = &book->sheet;
    book->first_row = sheet->heading + 1;
    book->name_column = column_matching(sheet, "^(full name|student|name|last name|全名|姓名)$");
    book->maximum_column = column_matching(sheet, "^(maximum grade|最高成绩|最高分|满分)$");
    if ((book->key_column = column_matching(sheet, "^(identifier|识别码|标识符)$")) != NO_COLUMN)
        return is_in_moodles_row;
    book->key_column = column_matching(sheet, "^ID$");
    if (book->key_column == NO_COLUMN || column_matching(sheet, "^Student$") == NO_COLUMN ||
        column_matching(sheet, "^Section$") == NO_COLUMN) {
        find_column_of_numbers(book, roster);
        return is_in_plain_row;
    }
    for (; book->first_row < sheet->row_count && !*cell(book, book->first_row, book->key_column);
         book->first_row++)
        if (matches("^points possible$", cell(book, book->first_row, book->name_column), NULL))
            book->maximum_row = book->first_row;
    return is_in_canvas_row;
}

/* A platform adds its own number or the maximum to an assignment's name. */
static bool is_meant(const char *heading, const char *wanted) {
    struct match match;
    bool has_more =
        matches("^(.*[^ ]) *([(][0-9]+[)]|[[]Total Pts.*|Points Grade <.*)$", heading, &match);
    if (!wanted)
        return has_more || matches("^(grade|mark|score|成绩|分数|得分)$", heading, NULL);
    return are_the_same_name(heading, wanted) ||
           (has_more && are_the_same_name(match_group(&match, 1), wanted));
}

static void find_column_for_marks(struct gradebook *book, const char *wanted, struct error *error) {
    char *all = NULL;
    size_t count = 0;
    for (size_t column = 0; column < book->sheet.rows[book->sheet.heading].count; column++) {
        const char *heading = cell(book, book->sheet.heading, column);
        if (column != book->key_column && column != book->name_column)
            add_lines(&all, "\n  %s", heading);
        if (column != book->key_column && is_meant(heading, wanted) && count++ == 0)
            book->column = column;
    }
    if (count != 1)
        set_error(error,
                  _("%s: pass --column with one of its headings, to say where the marks go:%s"),
                  book->sheet.path, all ? all : "");
}

static void match_rows(struct gradebook *book, const struct roster *roster, row_test *is_theirs) {
    bool *is_in_sheet = allocate(roster->student_count, sizeof(*is_in_sheet));
    book->students = allocate(book->sheet.row_count, sizeof(const struct student *));
    for (size_t row = book->first_row; row < book->sheet.row_count; row++) {
        struct person person = person_in(book, row);
        size_t count = 0;
        for (size_t i = 0; i < roster->student_count; i++) {
            if (is_theirs(person, &roster->students[i])) {
                book->students[row] = count++ ? NULL : &roster->students[i];
                is_in_sheet[i] = true;
            }
        }
        if (count != 1 && (*person.key || *person.name))
            buffer_add(
                &book->report,
                count ? _("Left as it was, since several students of the export match it: %s %s\n")
                      : _("Only in the sheet: %s %s\n"),
                printable(person.key, false), printable(person.name, false));
    }
    for (size_t i = 0; i < roster->student_count; i++)
        if (!is_in_sheet[i])
            buffer_add(&book->report, _("Only in the export: %s\n"), roster->students[i].label);
}

struct gradebook gradebook_load(const char *path, const char *column, const struct roster *roster,
                                struct error *error) {
    struct gradebook book = {.sheet = sheet_load(path, error)};
    if (error->message)
        return book;
    row_test *is_theirs = recognise(&book, roster);
    if (book.key_column == NO_COLUMN)
        set_error(error,
                  _("%s: no column has the student numbers of this class. If Excel shows them as "
                    "2.21E+11, format them as text."),
                  path);
    if (is_theirs == is_in_moodles_row && column_matching(&book.sheet, "^scale$") != NO_COLUMN)
        set_error(error, _("%s: this assignment is graded on a scale, and not in points"), path);
    find_column_for_marks(&book, column, error);
    if (!error->message)
        match_rows(&book, roster, is_theirs);
    return book;
}

/* As the sheet has it, or "". */
static char *maximum_for(const struct gradebook *book, size_t row) {
    struct match match;
    if (book->maximum_row)
        return cell(book, book->maximum_row, book->column);
    if (matches("(Total Pts|MaxPoints): *([0-9.]+)", cell(book, book->sheet.heading, book->column),
                &match))
        return match_group(&match, 2);
    return cell(book, row, book->maximum_column);
}

/* With at most two decimals, and the sheet's own decimal sign. */
static char *scaled(struct total total, char *maximum) {
    char *comma = strchr(maximum, ',');
    if (comma)
        *comma = '.';
    double most = strtod(maximum, NULL), mark = (double)total.score;
    char *text = format("%.2f", most > 0 ? mark * most / (double)MAX(total.max_score, 1) : mark),
         *point = strchr(text, '.');
    *point = comma ? ',' : '.';
    if (point[2] == '0')
        point[point[1] == '0' ? 0 : 2] = '\0';
    return text;
}

static void note_what_counts_as_zero(struct gradebook *book, const struct report_card *card) {
    for (size_t i = 0; i < card->count; i++)
        if (card->all[i].result.state == MISSING)
            buffer_add(&book->report, _("%s counts as 0, since none was found: %s\n"),
                       policy_name(card->all[i].result.policy), card->student->label);
}

void write_upload(struct gradebook *book, const struct class *class) {
    for (size_t row = book->first_row; row < book->sheet.row_count; row++) {
        if (!book->students[row])
            continue;
        struct report_card card = report_card_of(class, book->students[row]);
        struct total total;
        if (final_total(&card, &total)) {
            set_cell(&book->sheet, row, book->column, scaled(total, maximum_for(book, row)));
            book->filled++;
            note_what_counts_as_zero(book, &card);
        } else {
            buffer_add(&book->report, _("Left as it was, since there is no total yet: %s\n"),
                       card.student->label);
        }
        keep(book->report.string);
        pool_close(card.pool);
    }
    struct text text;
    sheet_write(&book->sheet, text_open(&text));
    text_close(&text);
    out_folder_write(&class->folder, "upload.csv", text.string, text.length, class->error);
}
