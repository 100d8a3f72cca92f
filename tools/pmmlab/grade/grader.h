/* Scores one manager. The result is an element of the JSON's "submissions". */
#pragma once

#include <jansson.h>

#include "grade/rubric.h"
#include "managers.h"

struct grading {
    struct rubric rubric;
    enum policy policy; /* POLICY_UNKNOWN lets each manager's name decide */
    uint64_t seed;
};

json_t *grade_submission(const struct grading *grading, const char *path);
json_t *grade_own_manager(const struct grading *grading, const struct manager_entry *entry);

/* A zero in every item, for one reason. */
json_t *grade_nothing(const struct grading *grading, const char *path, enum policy policy,
                      const char *reason);
