/* One element of the JSON's "submissions". docs/pmmlab.md lists its keys. */
#pragma once

#include <jansson.h>

#include "marks/rubric.h"
#include "os/base.h"
#include "submission/submission.h"

struct grading {
    struct rubric rubric;
    struct build_options options;
    uint64_t seed;
};

/* The same, for one of several exercises. */
static inline struct grading grading_as(const struct grading *grading, enum policy policy) {
    struct grading copy = *grading;
    copy.options.policy = policy;
    copy.options.entries = policy == POLICY_HEAP ? copy.options.entries : NULL;
    return copy;
}

/* It is "graded", with no tests yet. */
json_t *entry_new(const struct grading *grading, const char *path, enum policy policy);

/* `failure` is NULL if the item passed. Returns the test. */
json_t *entry_add_test(json_t *entry, const struct grading *grading, const struct item *item,
                       const char *failure);

/* A zero in every item, for one reason. */
json_t *entry_with_zero(const struct grading *grading, const char *path, enum policy policy,
                        const char *reason);

/* `state` is "missing", "ambiguous" or "error". Every score is null. */
json_t *entry_without_mark(const struct grading *grading, const char *path, enum policy policy,
                           const char *state, const char *reason);

/* An "error" whose cause is the archive that was handed in. It has "refused". */
json_t *entry_refused(const struct grading *grading, const char *path, const char *reason);

/* An "error" whose cause is the host. */
json_t *entry_not_graded(const struct grading *grading, const char *path, const char *cause);

void entry_advise(json_t *entry, char *advice); /* frees it */
void add_points(json_t *object, const char *key, int64_t points);

bool entry_is(const json_t *entry, const char *state);
bool has_full_marks(const json_t *entry);
bool passes_every_item(const json_t *entry); /* even one that has no points */
bool has_passed(const json_t *test);

enum status status_of_entries(const json_t *entries);
