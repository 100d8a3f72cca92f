/* A class that is being graded: its students, its exercises, and where the results go. */
#pragma once

#include "grader/class/decisions.h"
#include "grader/class/export.h"
#include "grader/class/gradebook.h"
#include "grader/class/out_folder.h"
#include "grader/grader.h"
#include "grader/marks/as_json.h"

struct class {
    struct grading grading;
    const enum policy *exercises; /* one POLICY_UNKNOWN lets each student's names decide */
    size_t exercise_count;
    const char *out, *reproducers;                                  /* folders; each may be NULL */
    const char *decisions_path, *gradebook_path, *gradebook_column; /* each may be NULL */
    struct error *error;

    struct out_folder folder; /* scratch space, if there is no `out` */
    struct decisions decisions;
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
    const struct student *student;
    struct marks *all;
    size_t count;
    struct decision *decisions;     /* one for each */
    struct grading_result *results; /* these own their arrays, */
    json_t *saved;                  /* and this their strings */
};

/* Once the student is graded. */
struct report_card report_card_of(const struct class *class, const struct student *student);
void report_card_destroy(struct report_card *card);

/* False while a mark is still to come, or if there is no mark at all. An exercise that was not
 * handed in counts as 0 of its points. */
bool final_total(const struct report_card *card, struct total *total);

static inline const char *exercise_name(enum policy policy) {
    return policy == POLICY_UNKNOWN ? _("mark") : policy_name(policy);
}
