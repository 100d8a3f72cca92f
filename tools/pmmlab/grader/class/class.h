/* Grading a class, and what is written for the teacher. */
#pragma once

#include <jansson.h>

#include "grader/class/export.h"
#include "grader/grader.h"

/* ---- sheet.c: a spreadsheet that was saved as CSV, with its cells as text ---- */

struct sheet_row {
    char **cells;
};

struct sheet {
    const char *path;
    struct sheet_row *rows; /* without the empty ones */
    size_t heading;         /* the first row with several cells; a title may stand above it */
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

/* ---- decisions.c ---- */

/* What the teacher has decided about single students, from the file of --decisions. */

struct decision {
    const struct student *student;
    size_t exercise;          /* an index into the class's */
    const char *file, *entry; /* each may be NULL */
    bool has_a_mark;
    int64_t mark;
    const char *reason; /* it may be "", unless there is a mark */
};

struct class;
struct decision *decisions_load(const char *path, const struct class *class);

/* One that decides nothing, if there is none. */
struct decision decision_on(const struct decision *decisions, const struct student *student,
                            size_t exercise);

#define HEADING_OF_DECISIONS "student,exercise,file,entry,mark,reason"

/* ---- gradebook.c: what the sheet of --gradebook is, and where its marks go ---- */

struct gradebook {
    struct sheet sheet;
    enum platform platform;
    size_t column;    /* that is filled in */
    size_t first_row; /* of a student */
    size_t key_column,
        name_column; /* the first is the platform's own number; each may be NO_COLUMN */
    double maximum;  /* 0 if it states none */
    char decimal_sign;
    const char **numbers; /* those that stand in it once, and so may be students' */

    size_t number_column;            /* of the student numbers */
    const struct student **students; /* of each row, or NULL */
    struct buffer report; /* lines on all that the teacher should know before uploading it */
    size_t filled;
    double out_of; /* the maximum of the totals */
};

/* `column` may be NULL. A sheet whose column or maximum is in doubt is an error. */
struct gradebook gradebook_load(const char *path, const char *column, struct error *error);

/* The cell as a student number, without what Excel or a platform adds to one. */
char *number_in_cell(const struct gradebook *book, size_t row, size_t column);

/* Points, in any region's spelling; -1 for any other text, and for 1,000, which may be 1. */
double points_in(const struct gradebook *book, const char *text);

/* ---- upload.c: whose each row of that sheet is, and upload.csv, which is the sheet filled in ----
 */

/* It is an error if no row is anyone's. */
void find_students_rows(struct gradebook *book, const struct student *roster, struct error *error);

void write_upload(struct gradebook *book, const struct class *class);

/* Once it is written: what its marks are out of, and the report. */
char *upload_in_words(const struct gradebook *book);

/* ---- out_folder.c ---- */

/* The folder of --out. It remembers what was written there, so that a later run replaces or removes
 * only that, and keeps whatever the teacher has edited. */

struct out_folder {
    const char *path;
    char *saved;  /* the folder of saved results, inside it */
    char run[40]; /* tells this run's files from earlier ones */
};

/* Until this process ends, no other run can open it. */
struct out_folder out_folder_open(const char *path, const char *class_path, struct error *error);

/* `name` is a path inside the folder. */
void out_folder_write(const struct out_folder *folder, const char *name, const void *bytes,
                      size_t size, struct error *error);

/* Removes what earlier runs wrote, and this one did not. */
void out_folder_tidy(const struct out_folder *folder, struct error *error);

/* ---- class.c ---- */

/* A class that is being graded: its students, its exercises, and where the results go. */

struct class {
    struct grading grading;
    const enum policy *exercises;  /* one POLICY_UNKNOWN lets each student's names decide */
    const char *out, *reproducers; /* folders; each may be NULL */
    const char *decisions_path, *gradebook_path, *gradebook_column; /* each may be NULL */
    struct error *error;

    struct out_folder folder; /* scratch space, if there is no `out` */
    struct decision *decisions;
    struct gradebook gradebook;
    uint64_t fingerprint;
    struct class_export export;

    size_t reused; /* students for whom nothing had to be run */
};

/* Needs the members up to `error`. Unless `seed_was_given`, an earlier run's seed is used
 * again. */
void class_open(struct class *class, const char *path, bool seed_was_given);

/* Grades what is new or changed, and writes each student's feedback and sources as they finish. */
void class_grade(struct class *class);

/* Writes the files for the whole class, and removes those of students who are gone. */
void class_finish(struct class *class);

/* One student's marks, with one for each exercise. */
struct report_card {
    struct pool *pool; /* it is opened with the card; close it before the next student */
    const struct student *student;
    struct marks *all;
    struct decision *decisions; /* one for each */
};

/* Once the student is graded. */
struct report_card report_card_of(const struct class *class, const struct student *student);

/* False while a mark is still to come, or if there is no mark at all. An exercise that was not
 * handed in counts as 0 of its points. */
bool final_total(const struct report_card *card, struct total *total);

static inline const char *exercise_name(enum policy policy) {
    return policy == POLICY_UNKNOWN ? _("mark") : policy_name(policy);
}

/* ---- saved.c ---- */

/*
 * Results on disk, one file for each student and exercise. Each has a fingerprint of all that could
 * change which items pass. The points are no part of that, so they can change without a new run.
 */

/* Of the grader itself, its options and the cases that the rubric asks for. */
uint64_t fingerprint_of_grading(const struct grading *grading, struct error *error);

uint64_t fingerprint_with_choices(uint64_t fingerprint, const struct build_options *options);

/* Adds the names and contents of the files below `folder`. */
uint64_t fingerprint_with_folder(uint64_t fingerprint, const char *folder, struct error *error);

enum { NO_FINGERPRINT = 0 }; /* it is saved only to be reported, and will be tried again */

void save_entry(const char *path, json_t *entry, uint64_t fingerprint, struct error *error);

/* NULL if there is none, or if it has another fingerprint than one that is asked for. */
json_t *saved_entry(const char *path, uint64_t fingerprint);

/* ---- attention.c: which students a teacher should look at before signing the marks ---- */

/* Why this exercise's mark needs a look, and what to decide; or NULL. */
char *look_at(const struct class *class, const struct report_card *card, size_t exercise);

/* Lines on what the teacher has decided, and on what changes no mark. The second adds the looks. */
char *notes_on(const struct report_card *card);
char *looks_and_notes_on(const struct class *class, const struct report_card *card);

/* Rows for --decisions, each of which settles a look. */
const char **rows_to_paste(const struct class *class, const struct report_card *card,
                           size_t exercise);

/* ---- common_findings.c: one exercise's findings, grouped across the class ---- */

struct finding_group;
void count_findings(struct finding_group **common, const struct student *student,
                    const struct marks *marks);

/* As HTML, the commonest first, with what to do about each. */
void write_common_findings(FILE *file, struct finding_group *common, size_t graded);

/* ---- html.c ---- */

/* The pieces that the feedback and the summary share. Neither page has a script. */

/* Opens `page`, and writes everything up to the heading. */
FILE *html_begin(struct text *page, const char *title, struct error *error);
void html_finish(struct text *page, const struct out_folder *folder, const char *name,
                 struct error *error);

/* Like fprintf() with only %s and %d, where each %s is escaped, so that it stays text. */
PRINTF_LIKE(2) void html(FILE *file, const char *markup, ...);

/* "80 / 100", or why there is no mark. */
char *mark_in_words(const struct marks *marks);

/* ---- feedback.c ---- */

/* What --out holds for one student: a page of feedback, and the sources that were graded. */

/* `work` is the folder that the results' paths start from, or NULL. */
void write_students_files(const struct class *class, const struct student *student,
                          const char *work);

/* ---- marks_csv.c: marks.csv: a row for each student, written for Excel ---- */

void write_marks_csv(const struct class *class);

/* ---- summary_page.c: summary.html: the teacher's view of the whole class ---- */

void write_summary_page(const struct class *class);

/* ---- listing.c: a class's results on stdout. One student is in memory at a time ---- */

enum listing_format { AS_TEXT, AS_JSON, AS_CSV };

/* Returns the status that the command ends with. */
enum status print_class(const struct class *class, enum listing_format format);
