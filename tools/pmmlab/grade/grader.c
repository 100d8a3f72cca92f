/* Runs each item's cases, shrinks what fails, and adds up the points. */
#include "grade/grader.h"

#include "grade/explain.h"
#include "grade/shrink.h"
#include "os/base.h"
#include "os/process.h"
#include "os/trace_file.h"
#include "os/user_text.h"

enum {
    EFFORT_WITH_SHRINKING = 30000000,
    LONGEST_SECONDS = 900 /* for one that stalls on purpose */
};

struct marking {
    const struct grading *grading;
    struct tester tester;
    double start;
    struct trace known[FAULT_TOP_ORDER + 1]; /* a short reproducer for each kind of fault seen */
};

static json_t *new_report(const struct grading *grading, const char *path, enum policy policy) {
    char *seed = format("%llu", (unsigned long long)grading->seed); /* JSON numbers lose 64 bits */
    json_t *report =
        json_pack("{so ss ss si si s[]}", "path", json_text(path), "policy", policy_name(policy),
                  "seed", seed, "score", 0, "max_score", 0, "tests");
    free(seed);
    return report;
}

static void add_points(json_t *report, const char *key, size_t points) {
    json_t *total = json_object_get(report, key);
    json_integer_set(total, json_integer_value(total) + (json_int_t)points);
}

/* `failure` is NULL if the item passed. */
static json_t *add_test(json_t *report, const struct grading *grading, const struct item *item,
                        const char *failure) {
    size_t points = grading->rubric.points[item - items], earned = failure ? 0 : points;
    json_t *test =
        json_pack("{ss ss sI sI ss so}", "name", item->name, "summary", item->summary, "score",
                  (json_int_t)earned, "max_score", (json_int_t)points, "status",
                  failure ? "failed" : "passed", "output", json_text(failure ? failure : ""));
    json_array_append_new(json_object_get(report, "tests"), test);
    add_points(report, "score", earned);
    add_points(report, "max_score", points);
    return test;
}

static bool is_graded(const struct grading *grading, const struct item *item, bool buddy_like) {
    return grading->rubric.listed[item - items] && item_applies(item, buddy_like);
}

json_t *grade_nothing(const struct grading *grading, const char *path, enum policy policy,
                      const char *reason) {
    json_t *report = new_report(grading, path, policy);
    for (const struct item *item = items; item->name; item++)
        if (is_graded(grading, item, policy == POLICY_BUDDY))
            add_test(report, grading, item, reason);
    json_object_set_new(report, "error", json_text(reason));
    return report;
}

static struct trace shrunk(struct marking *marking, const struct trace *failing,
                           enum fault_kind kind) {
    struct trace small = shrink(&marking->tester, failing, kind, marking->grading->seed);
    if (small.op_count > SHORT_REPRODUCER && marking->known[kind].range_count) {
        trace_destroy(&small);
        return shrink(&marking->tester, &marking->known[kind], kind, marking->grading->seed);
    }
    return small;
}

/* A fault counts only if it also shows on a fresh machine, as it will for the student. */
static bool confirm(struct marking *marking, const struct item *item, const struct trace *trace,
                    json_t *report) {
    tester_start_afresh(&marking->tester);
    marking->tester.call_limit = FULL_LIMIT;
    struct verdict verdict = examine(&marking->tester, trace);
    marking->tester.call_limit = USUAL_LIMIT;
    bool fails = verdict.fault.kind != FAULT_NONE;
    if (fails) {
        char *explanation = explain(&marking->tester, trace, &verdict);
        struct text text;
        trace_write(trace, text_open(&text));
        json_object_set_new(add_test(report, marking->grading, item, explanation), "reproducer",
                            json_text(text_close(&text)));
        free(text.string);
        free(explanation);
    }
    verdict_destroy(&verdict);
    return fails;
}

/* Adds the failed test to the report and returns true, if the manager fails on this trace. */
static bool fails_on(struct marking *marking, const struct item *item, const struct trace *trace,
                     json_t *report) {
    struct verdict verdict = examine(&marking->tester, trace);
    enum fault_kind kind = verdict.fault.kind;
    bool at_start = verdict.fault.op == AT_START;
    verdict_destroy(&verdict);
    if (kind == FAULT_NONE)
        return false;
    const struct trace *known = &marking->known[kind];
    if (at_start && known->range_count && !known->op_count && confirm(marking, item, known, report))
        return true; /* nothing could be shorter */
    if (marking->tester.effort > EFFORT_WITH_SHRINKING)
        return confirm(marking, item, trace, report);
    struct trace small = shrunk(marking, trace, kind);
    if (!confirm(marking, item, &small, report)) {
        trace_destroy(&small);
        return confirm(marking, item, trace, report);
    }
    if (small.op_count <= SHORT_REPRODUCER && !known->range_count)
        marking->known[kind] = small;
    else
        trace_destroy(&small);
    return true;
}

/* A buddy that cannot be drained has failed on the survey, which is a trace like any other. */
static bool fails_on_survey(struct marking *marking, const struct item *item,
                            const struct trace *trace, json_t *report) {
    struct tester *tester = &marking->tester;
    if (!tester->rules.buddy_like || !tester->survey_failed)
        return false;
    struct trace survey = tester->survey_trace;
    tester->survey_trace = trace_new(survey.name);
    bool fails = fails_on(marking, item, &survey, report) || confirm(marking, item, trace, report);
    trace_destroy(&survey);
    if (!fails && tester->survey_failed)
        add_test(report, marking->grading, item,
                 "It gave different answers to the same requests.\n");
    return fails || tester->survey_failed;
}

static bool passes(struct marking *marking, const struct item *item, json_t *report) {
    for (size_t index = 0; index < item->case_count; index++) {
        if (elapsed_seconds() - marking->start > LONGEST_SECONDS) {
            add_test(report, marking->grading, item, "The time for this submission ran out.\n");
            return false;
        }
        struct trace trace =
            item_case(item, index, marking->grading->seed, marking->tester.rules.metadata);
        bool failed = fails_on(marking, item, &trace, report) ||
                      fails_on_survey(marking, item, &trace, report);
        trace_destroy(&trace);
        if (failed)
            return false;
    }
    add_test(report, marking->grading, item, NULL);
    return true;
}

static void report_own_check(struct tester *tester, json_t *report) {
    struct outcome outcome = tester_run_own_check(tester);
    if (*outcome.failure) {
        outcome_destroy(&outcome);
        tester_start_afresh(tester);
        outcome = tester_run_own_check(tester);
    }
    char *output = *outcome.failure ? explain_crash(tester, &outcome) : format("%s", "");
    json_object_set_new(
        report, "own_check",
        json_pack("{ss so}", "status", *output ? "failed" : "passed", "output", json_text(output)));
    free(output);
    outcome_destroy(&outcome);
}

/* One bug should not cost everything, so a minor rule binds other items only once its own passed.
 */
static json_t *mark(const struct grading *grading, const char *path, struct tester tester) {
    struct marking marking = {.grading = grading, .tester = tester, .start = elapsed_seconds()};
    struct rules *rules = &marking.tester.rules;
    json_t *report = new_report(grading, path, rules->policy);
    rules->overlooked = MINOR_FAULTS;
    for (const struct item *item = items; item->name; item++) {
        if (!is_graded(grading, item, rules->buddy_like))
            continue;
        rules->overlooked &= ~FAULT_BIT(item->own_fault);
        if (!passes(&marking, item, report))
            rules->overlooked |= FAULT_BIT(item->own_fault) & MINOR_FAULTS;
    }
    report_own_check(&marking.tester, report);
    tester_close(&marking.tester);
    return report;
}

json_t *grade_submission(const struct grading *grading, const char *path) {
    struct submission submission = submission_build(path, grading->policy);
    json_t *report = submission.error
                         ? grade_nothing(grading, path, submission.policy, submission.error)
                         : mark(grading, path, tester_open("", &submission, submission.policy));
    json_object_set_new(report, "file", json_text(submission.file ? submission.file : path));
    json_object_set_new(report, "manager", json_text(submission.symbol ? submission.symbol : ""));
    json_object_set_new(report, "advice", json_text(submission.advice));
    return report;
}

json_t *grade_own_manager(const struct grading *grading, const struct manager_entry *entry) {
    enum policy policy =
        grading->policy == POLICY_UNKNOWN ? policy_called(entry->policy) : grading->policy;
    if (policy == POLICY_UNKNOWN)
        die("managers.def gives %s the unknown policy '%s'", entry->name, entry->policy);
    json_t *report = mark(grading, entry->name, tester_open(entry->name, NULL, policy));
    json_object_set_new(report, "manager", json_string(entry->symbol));
    return report;
}
