/* A class that is being graded: its students, its exercises, and where the results go. */
#pragma once

#include "class/export.h"
#include "grade/grader.h"
#include "marks/as_json.h"

struct class {
    struct grading grading;
    const enum policy *exercises; /* one POLICY_UNKNOWN lets each student's names decide */
    size_t exercise_count;
    const char *out, *reproducers; /* folders; each may be NULL */
    struct error *error;

    char *saved; /* the folder of saved results */
    uint64_t fingerprint;
    struct class_export export;

    size_t reused; /* students for whom nothing had to be run */
};

/* Needs the members up to `error`. Unless `seed_was_given`, an earlier run's seed is used
 * again. */
void class_open(struct class *class, const char *path, bool seed_was_given);

/* Grades what is new or changed, and writes each student's feedback and sources as they finish. */
void class_grade(struct class *class);

/* One student's marks, with one for each exercise. */
struct report_card {
    const struct student *student;
    struct marks *all;
    size_t count;
    struct grading_result *results; /* these own their arrays, */
    json_t *saved;                  /* and this their strings */
};

/* Once the student is graded. */
struct report_card report_card_of(const struct class *class, const struct student *student);
void report_card_destroy(struct report_card *card);

static inline const char *exercise_name(enum policy policy) {
    return policy == POLICY_UNKNOWN ? _("mark") : policy_name(policy);
}
