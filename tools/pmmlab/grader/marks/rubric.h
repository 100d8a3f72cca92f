/* A rubric is a file of "ITEM POINTS [POLICY]" and "RULE NUMBER" lines. What it leaves out does
 * not apply. */
#pragma once

#include "grader/judge/marking.h"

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

struct rubric {
    struct item_lines *items; /* indexed like every_item() */
    struct rubric_line rules[RULE_COUNT];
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
