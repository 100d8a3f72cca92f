/* Finds each student's rows, and fills in their cells. Nothing is changed or left in silence. */
#include "grader/class/class.h"

#include <ctype.h>

enum { MOST_COLUMNS = 30 }; /* those that say whose a row is come first */

/* A cell, with what is needed to tell whose row it is in. */
struct clue {
    const struct gradebook *book;
    size_t row, column;
    const char *text;
};

typedef bool clue_test(struct clue clue, const struct student *student);

/* Moodle leaves some characters out of a folder's name. */
static char *letters_of(const char *name) {
    char *letters = format("%s", name), *end = letters;
    for (; *name; name++)
        if (isalnum((unsigned char)*name) || (*name & 0x80))
            *end++ = *name;
    *end = '\0';
    return letters;
}

static bool is_spelt_alike(const char *one, const char *other) {
    return are_the_same_name(letters_of(one), letters_of(other));
}

/* Moodle's number holds for one assignment, and a group may have it too. So the name must agree,
 * unless the marking is blind. (mod/assign/feedback/offline/importgradeslib.php) */
static bool is_their_account(struct clue clue, const struct student *student) {
    if (student->platform == BLACKBOARD || student->platform == GITHUB_CLASSROOM)
        return strcmp(clue.text, student->account) == 0;
    if (clue.column != clue.book->key_column || student->platform != clue.book->platform ||
        strcmp(clue.text + strcspn(clue.text, "0123456789"), student->account) != 0)
        return false;
    const char *name = cell_text(&clue.book->sheet, clue.row, clue.book->name_column);
    return student->platform == CANVAS || is_spelt_alike(clue.text, student->label) ||
           is_spelt_alike(name, student->name) ||
           strcasestr(letters_of(student->label), letters_of(name));
}

static bool is_their_number(struct clue clue, const struct student *student) {
    return clue.column == clue.book->number_column && has_number(student, clue.text);
}

/* Moodle's worksheet may have no student numbers. It names a group between a name and a mark. */
static bool is_their_name(struct clue clue, const struct student *student) {
    bool could_be = student->platform == MOODLE
                        ? clue.column > 1 && clue.column < clue.book->column
                        : clue.column == 1 && !student->platform && !clue.book->numbers;
    return clue.book->platform == MOODLE && could_be && is_spelt_alike(clue.text, student->name);
}

/* Returns how many rows are theirs by this test. A name that two rows have is nobody's. */
static size_t claim_rows(struct gradebook *book, const struct clue *clues, size_t *claims,
                         const struct student *student, clue_test *test) {
    size_t *rows = NULL;
    for_each (clue, clues)
        if ((!rows || LAST(rows) != clue->row) && test(*clue, student))
            PUSH(rows, clue->row);
    if (test == is_their_name && student->platform != MOODLE && count_of(rows) > 1)
        return 0;
    for_each (row, rows)
        book->students[*row] = claims[*row]++ ? NULL : student;
    return count_of(rows);
}

static char *person_in(const struct gradebook *book, size_t row) {
    size_t name = book->name_column == NO_COLUMN ? 1 : book->name_column;
    size_t key = book->platform ? book->key_column : name ? 0 : 1;
    return printable(
        format("%s %s", cell_text(&book->sheet, row, key), cell_text(&book->sheet, row, name)),
        false);
}

/* That in which most of the class's numbers stand. Another may hold their partners'. */
static size_t column_of_numbers(const struct clue *clues, const struct student *roster) {
    size_t best = NO_COLUMN, *found = allocate(MOST_COLUMNS, sizeof(*found));
    for_each (clue, clues)
        for_each (student, clue->column == clue->book->key_column ? NULL : roster)
            found[clue->column] += are_the_same_number(clue->text, student->id);
    for (size_t column = 0; column < MOST_COLUMNS; column++)
        if (found[column] > (best == NO_COLUMN ? 0 : found[best]))
            best = column;
    return best;
}

void find_students_rows(struct gradebook *book, const struct student *roster, struct error *error) {
    static clue_test *const surest_first[] = {is_their_account, is_their_number, is_their_name};
    struct clue *clues = NULL;
    size_t students = 0, *claims = allocate(count_of(book->sheet.rows), sizeof(*claims));
    for (size_t row = book->first_row; row < count_of(book->sheet.rows); row++)
        for (size_t column = 0; column < MIN(count_of(book->sheet.rows[row].cells), MOST_COLUMNS);
             column++)
            if (column != book->column && *cell_text(&book->sheet, row, column))
                PUSH(clues, (struct clue){book, row, column, number_in_cell(book, row, column)});
    book->number_column = column_of_numbers(clues, roster);
    book->students = allocate(count_of(book->sheet.rows), sizeof(const struct student *));
    for_each (student, roster) {
        struct pool *pool = pool_open();
        size_t rows = 0;
        for (size_t i = 0; i < LENGTH(surest_first) && !rows; i++)
            rows = claim_rows(book, clues, claims, student, surest_first[i]);
        pool_close(pool);
        students += rows > 0;
        if (!rows)
            buffer_add(&book->report, _("Only in the export: %s\n"), student->label);
    }
    for (size_t row = book->first_row; row < count_of(book->sheet.rows); row++)
        if (claims[row] != 1 && strcmp(person_in(book, row), " ") != 0)
            buffer_add(
                &book->report,
                claims[row]
                    ? _("Fill it in by hand, since several students of the export match it: %s\n")
                    : _("Only in the sheet: %s\n"),
                person_in(book, row));
    if (!students)
        set_error(error,
                  _("%s: no row is a student of this class. It needs their student numbers, or "
                    "must be the platform's own sheet for this assignment.%s"),
                  book->sheet.path,
                  book->platform
                      ? ""
                      : _(" If Excel shows the numbers as 2.21E+11, format them as text."));
}

/* It is rounded to two decimals, but never up past the maximum. */
static char *mark_to_upload(const struct gradebook *book, struct total total) {
    double most = book->maximum ? book->maximum : total.max_score;
    double mark =
        MIN(total.score * most / total.max_score, (double)(int64_t)(most * 100 + 1e-6) / 100);
    char *text = number_in_words(mark), *point = strchr(text, '.');
    if (point)
        *point = book->decimal_sign;
    return text;
}

static void fill_in(struct gradebook *book, size_t row, const struct class *class,
                    const struct report_card *card) {
    const char *old = printable(cell_text(&book->sheet, row, book->column), false),
               *who = card->student->label;
    struct total total;
    old += strcmp(old, "-") == 0; /* that is how Moodle writes no mark */
    if (!final_total(card, &total)) {
        buffer_add(&book->report, _("Left as it was, since there is no total yet: %s\n"), who);
        return;
    }
    if (*old && points_in(book, old) < 0) {
        buffer_add(&book->report, _("Left as it was, since it says %s: %s\n"), old, who);
        return;
    }
    char *mark = mark_to_upload(book, total);
    if (*old && points_in(book, old) != points_in(book, mark))
        buffer_add(&book->report, _("%s is replaced by %s: %s\n"), old, mark, who);
    if (total.score > total.max_score)
        buffer_add(&book->report, _("With its bonus it is over the maximum, and gets that: %s\n"),
                   who);
    for_each (marks, card->all)
        if (marks->result.state == MISSING && !marks->share.is_a_bonus)
            buffer_add(&book->report, _("%s counts as 0, since none was found: %s\n"),
                       policy_name(marks->result.policy), who);
    for (size_t i = 0; i < count_of(card->all); i++)
        if (look_at(class, card, i))
            buffer_add(&book->report, _("Filled in, but %s still needs a look: %s\n"),
                       exercise_name(class->exercises[i]), who);
    set_cell(&book->sheet, row, book->column, mark);
    book->out_of = total.max_score;
    book->filled++;
}

void write_upload(struct gradebook *book, const struct class *class) {
    for (size_t row = book->first_row; row < count_of(book->sheet.rows); row++) {
        if (!book->students[row])
            continue;
        struct report_card card = report_card_of(class, book->students[row]);
        fill_in(book, row, class, &card);
        keep(book->report.string);
        pool_close(card.pool);
    }
    struct text text;
    sheet_write(&book->sheet, text_open(&text));
    text_close(&text);
    out_folder_write(&class->folder, "upload.csv", text.string, text.length, class->error);
}

char *upload_in_words(const struct gradebook *book) {
    char *words = format(
        _("Marks filled in to the column %s of upload.csv: %zu."),
        printable(cell_text(&book->sheet, book->sheet.heading, book->column), false), book->filled);
    if (book->maximum || book->filled)
        add_lines(&words,
                  book->maximum ? _(" They are out of %s, as the sheet says.")
                                : _(" The sheet states no maximum, so they are out of %s."),
                  number_in_words(book->maximum ? book->maximum : book->out_of));
    return format("%s\n%s", words, buffer_text(&book->report));
}
