/* Tries the items of an exercise on one manager that has been built. */
#pragma once

#include "grader/judge/result.h"

struct marking_plan {
    const struct item **items; /* those that are wanted, of any exercise */
    size_t item_count;
    uint64_t case_seed;
    uint64_t largest; /* the most bytes that a heap must serve, or 0 for any that fit */
    bool judges_large;
};

/* Fills in the result's items, findings and harm. Returns a reproducer of its first finding, or
 * else a trace with no range. */
struct trace mark(struct subject subject, const struct marking_plan *plan,
                  struct grading_result *result, struct error *error);
