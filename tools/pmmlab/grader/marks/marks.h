/* From a result to marks, and each form in which they are printed. */
#pragma once

#include <jansson.h>

#include "grader/judge/judge.h"
#include "view/view.h"

/* ---- rubric.c ---- */

/* A rubric is a file of "ITEM POINTS [POLICY]" and "RULE NUMBER" lines. What it leaves out does not
 * apply. */

/* docs/teachers.md says what each does. The first five are percentages of the full mark. */
enum rubric_rule {
    WRONG_POLICY_AT_MOST,
    CRASH_AT_MOST,
    OVERLAP_AT_MOST,
    COMMON_FAULTS_COST,
    RARE_FAULTS_COST,
    JUDGE_LARGE,
    CASE_SEED,
    HEAP_LARGEST,
    RULE_COUNT,
    DECISION = RULE_COUNT, /* no line of a rubric, but it moves a mark as one does */
};

extern const char *const rule_names[RULE_COUNT + 1];

struct rubric_line {
    bool is_listed;
    uint64_t number;
};

/* An item may have other points under one policy. Its plain line is under POLICY_UNKNOWN. */
struct item_lines {
    struct rubric_line under[POLICY_UNKNOWN + 1];
    bool is_waived; /* by a line "waive ITEM": everyone gets its points */
};

/* An exercise's part in the total. */
struct share {
    double points; /* for its full mark */
    bool is_given, is_a_bonus;
};

struct rubric {
    struct item_lines *items; /* indexed like every_item() */
    struct rubric_line rules[RULE_COUNT];
    struct share shares[POLICY_UNKNOWN + 1]; /* from --weights; without it, a point is a point */
};

/* NULL for the shipped one. */
struct rubric rubric_load(const char *path, struct error *error);

struct rubric_line rubric_line_of(const struct rubric *rubric, const struct item *item,
                                  enum policy policy);

bool is_waived(const struct rubric *rubric, const struct item *item);
int64_t full_mark_under(const struct rubric *rubric, enum policy policy);

/* `error` may be NULL. */
bool rubric_has_points(const struct rubric *rubric, enum policy policy, struct error *error);

/* What must be tried for it. Points are no part of that. */
struct marking_plan plan_of_rubric(const struct rubric *rubric, enum policy policy, uint64_t seed);

/* ---- marks.c ---- */

/* A result's points. They follow from the result and the rubric alone, so a saved result can be
 * scored again. */

struct item_mark {
    const struct item *item;
    int64_t points, score; /* its score has its share of each rule's effect */
    const char *output;    /* NULL if it passed */
    const char *reproducer;
    const struct finding *finding; /* the one that failed it, or NULL */
    size_t
        through; /* that one's number, from 1, unless this is the item that it is about; else 0 */
    bool is_withheld; /* it passed, but only by doing nothing */
    bool is_waived;   /* it failed, and has its points all the same */
};

/* A rule of the rubric that moved the mark. */
struct rule_effect {
    enum rubric_rule rule;
    int64_t points;
    char *text;
};

struct other_candidate {
    const char *file, *why;
    bool was_tried;
    enum state state;
    int64_t score;
};

struct marks {
    struct grading_result result; /* it shares the caller's arrays */
    int64_t score, max_score;     /* the first is 0 unless the state is GRADED */
    struct share share;
    struct item_mark *items;
    struct rule_effect *effects;
    const struct finding **findings; /* one for each bug, with the one to fix first at the front */
    struct other_candidate *others;
    const char *decided_because; /* the teacher's reason, if the mark is theirs; else NULL */
    enum state own_state;        /* and then the grader's state and mark */
    int64_t own_score;
    const char *reproducer_folder; /* once they have been written */
};

struct marks score(const struct grading_result *result, const struct rubric *rubric);

/* Puts the teacher's mark in the place of whatever there is. */
void decide(struct marks *marks, int64_t mark, const char *reason);

/* Before any rule. */
static inline int64_t plain_score(const struct item_mark *mark) {
    return mark->output ? 0 : mark->points;
}

static inline bool has_full_marks(const struct marks *marks) {
    return marks->result.state == GRADED && marks->score == marks->max_score;
}

/* What has been scored so far. It starts as {0}. */
struct total {
    double score, max_score;
    size_t count, unmarked;
    enum status status;
};

/* What these points of an exercise add to it. */
double weighted(const struct marks *marks, int64_t points);

void add_to_total(struct total *total, const struct marks *marks);

/* ---- as_json.c: JSON is only for saving a result, and for printing its marks ---- */

const char *state_name(enum state state);

json_t *result_as_json(const struct grading_result *result);

struct grading_result result_from_json(const json_t *json);

/* One element of "submissions". docs/pmmlab.md lists its keys. */
json_t *marks_as_json(const struct marks *marks);

/* ---- scoresheet.c: marks as a student reads them ---- */

void print_scores_as_text(const struct marks *all);
void print_total_line(struct total total);

/* One that is cut short would pass, so it is written whole or not at all. */
void write_reproducer(FILE *file, const char *prefix, const char *reproducer, size_t most_lines);
enum { REPRODUCER_LINES_SHOWN = 30, LINES_WHERE_NO_FILE_CAN_BE_GIVEN = 5000 };

/* With at most two decimals, and no zeros at their end. */
char *number_in_words(double number);

/* Pieces of the text. */
char *title_of(const struct marks *marks);
char *numbered_headline(const struct marks *marks, size_t index);
char *findings_of(const struct marks *marks, size_t most_lines);
char *cost_in_words(const struct marks *marks, const struct finding *finding);
char *item_in_words(const struct item_mark *mark);
char *remarks_on(const struct marks *marks);
char *others_in_words(const struct marks *marks);

/* `file` is what the reader calls the graded file; NULL if the paths are the reader's own. */
char *replay_command_for(const struct grading_result *result, const char *trace, const char *file);

/* ---- formats.c: marks as other programs read them: CSV, KTAP and Gradescope's JSON ---- */

void print_scores_as_csv(const struct marks *all);
void print_scores_as_ktap(const struct marks *all);
void print_scores_for_gradescope(const struct marks *all);
void print_no_mark_for_gradescope(const char *why);

/* Every column that the CSV can have, and one of its rows. */
struct column *score_columns(void);
json_t *score_row(const struct marks *marks);

/* ---- reproducers.c: each finding's reproducer, whole, in a file of its own ---- */

/* Writes finding-1.trace and so on, removes any further ones of an earlier run, and sets
 * `reproducer_folder`. */
void write_reproducers(struct marks *marks, const char *folder, struct error *error);

/* That of the finding with this number, from 1; NULL if none was written. */
char *reproducer_path(const struct marks *marks, size_t number);
