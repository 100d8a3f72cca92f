/* A rubric is a file of "ITEM POINTS" and "RULE NUMBER" lines. What it leaves out does
 * not apply. */
#pragma once

#include "judge/exercise.h"

enum { MOST_ITEMS = 48 };

/* docs/teachers.md says what each does. The first five are percentages of the full mark. */
enum rubric_rule {
    WRONG_POLICY_AT_MOST,
    CRASH_AT_MOST,
    OVERLAP_AT_MOST,
    COMMON_FAULTS_COST,
    RARE_FAULTS_COST,
    JUDGE_LARGE,
    CASE_SEED,
    RULE_COUNT,
};

extern const char *const rule_names[RULE_COUNT];

struct rubric_line {
    bool is_listed;
    uint64_t number;
};

struct rubric {
    struct rubric_line items[MOST_ITEMS]; /* indexed like `items` */
    struct rubric_line rules[RULE_COUNT];
};

/* NULL for the shipped one. An error ends the program. */
struct rubric rubric_load(const char *path);

bool rubric_has_points(const struct rubric *rubric, enum family family);
void rubric_require_points(const struct rubric *rubric,
                           enum policy policy); /* or it ends the program */

static inline bool rubric_grades(const struct rubric *rubric, const struct item *item,
                                 enum family family) {
    return rubric->items[item - items].is_listed && item_applies(item, family);
}
