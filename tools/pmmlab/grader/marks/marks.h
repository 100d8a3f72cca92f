/* A result's points. They follow from the result and the rubric alone, so a saved result can be
 * scored again. */
#pragma once

#include "grader/marks/rubric.h"

struct item_mark {
    const struct item *item;
    int64_t points, score; /* its score has its share of each rule's effect */
    const char *output;    /* NULL if it passed */
    const char *reproducer;
    const struct finding *finding; /* the one that failed it, or NULL */
    size_t
        through; /* that one's number, from 1, unless this is the item that it is about; else 0 */
    bool is_waived; /* it failed, and has its points all the same */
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
    struct grading_result
        result; /* it shares the caller's arrays; it is AMBIGUOUS if its rivals' marks differ */
    int64_t score, max_score; /* the first is 0 unless the state is GRADED */
    struct item_mark *items;
    size_t item_count;
    struct rule_effect *effects;
    size_t effect_count;
    const struct finding **findings; /* one for each bug, with the one to fix first at the front */
    size_t finding_count;
    struct other_candidate *others;
    size_t other_count;
    const char *decided_because; /* the teacher's reason, if the mark is theirs; else NULL */
    enum state own_state;        /* and then the grader's state and mark */
    int64_t own_score;
    const char *reproducer_folder; /* once they have been written */
};

struct marks score(const struct grading_result *result, const struct rubric *rubric);
void marks_destroy(struct marks *marks);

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
    int64_t score, max_score;
    size_t count, unmarked;
    enum status status;
};

void add_to_total(struct total *total, const struct marks *marks);
