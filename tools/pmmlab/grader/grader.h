/* The way from a student's work to its result. docs/architecture.md has the stages. */
#pragma once

#include "grader/marks/marks.h"

struct grading {
    struct rubric rubric;
    struct build_options options;
    uint64_t seed;
};

/* ---- grader.c: one work as one exercise, in this process ---- */

/* A copy of `grading` for that exercise. */
struct grading grading_as(const struct grading *grading, enum policy policy);

/* If the host fails, that goes to `error`, and the result means nothing. */
struct grading_result grade_submission(const struct grading *grading, struct work work,
                                       struct error *error);
struct grading_result grade_own_manager(const struct grading *grading,
                                        const struct manager_entry *manager, struct error *error);

struct grading_result result_without_mark(const struct grading *grading, const char *path,
                                          enum state state, const char *reason);
struct grading_result result_of_hosts_failure(const struct grading *grading, const char *path,
                                              const char *cause);

/* ---- driver.c: the one way in, for a file as for a class ---- */

/* One work as one exercise. */
struct grading_job {
    struct grading grading;
    const char *path;
    const struct work *work;         /* if that path has been opened already */
    const struct manager_entry *own; /* one of this tree's managers, or NULL */
    bool is_decided;                 /* the teacher has named its file or its entry */

    struct grading_result result;
    const char *hosts_failure; /* why the result is an error, if that is no fault of the work */
};

/* Fills in the last two members. */
void do_grading_jobs(struct grading_job *jobs, size_t count);

/* For all the exercises of one work, before their marks are given. A result whose file does not
 * count becomes AMBIGUOUS or MISSING. */
void settle_files(struct grading_job *exercises, size_t count);

int64_t mark_of(const struct grading *grading, const struct grading_result *result);
