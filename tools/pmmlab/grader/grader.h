/*
 * The way from a student's work to its result. No stage calls an earlier one:
 *
 *     work -> candidates -> built submission -> findings -> marks -> text, JSON, CSV, HTML
 *             (submission/)                     (judge/)    (marks/)
 */
#pragma once

#include "grader/marks/marks.h"

struct grading {
    struct rubric rubric;
    struct build_options options;
    uint64_t seed;
};

/* The same, for one of several exercises. */
struct grading grading_as(const struct grading *grading, enum policy policy);

/* `shown` is what to call the path. If the host fails, that goes to `error`, and the result means
 * nothing. */
struct grading_result grade_submission(const struct grading *grading, const char *path,
                                       const char *shown, struct error *error);
struct grading_result grade_own_manager(const struct grading *grading,
                                        const struct manager_entry *manager, struct error *error);

struct grading_result result_without_mark(const struct grading *grading, const char *path,
                                          enum state state, const char *reason);
struct grading_result result_of_hosts_failure(const struct grading *grading, const char *path,
                                              const char *cause);
