/* Builds a submission and marks it, and makes sure that a bad mark is the file's own doing. */
#include "grade/grader.h"

#include "exercises/exercises.h"
#include "marks/as_json.h"
#include "os/files.h"
#include "os/user_text.h"
#include "submission/candidates.h"
#include "submission/dialect.h"
#include "submission/toolchain.h"

struct grading grading_as(const struct grading *grading, enum policy policy) {
    struct grading copy = *grading;
    copy.options.policy = policy;
    copy.options.entries = policy == POLICY_HEAP ? copy.options.entries : NULL;
    return copy;
}

static struct grading_result new_result(const struct grading *grading, const char *path,
                                        enum policy policy) {
    struct grading_result result = {.path = path, .policy = policy, .seed = grading->seed};
    for (size_t i = 0; i < grading->options.define_count; i++)
        PUSH(result.defines.all, result.defines.count, grading->options.defines[i]);
    return result;
}

struct grading_result result_without_mark(const struct grading *grading, const char *path,
                                          enum state state, const char *reason) {
    struct grading_result result = new_result(grading, path, grading->options.policy);
    result.state = state;
    result.reason = printable(reason, true);
    return result;
}

struct grading_result result_of_hosts_failure(const struct grading *grading, const char *path,
                                              const char *cause) {
    return result_without_mark(
        grading, path, ERROR,
        format(_("The grader failed, which says nothing about the file: %s"), cause));
}

static struct subject subject_of(const struct submission *submission) {
    return (struct subject){submission, .exercise = exercise_for(submission->policy),
                            submission->policy};
}

static struct fault fault_of(const struct submission *submission, const struct trace *trace,
                             struct error *error) {
    struct machine machine = machine_open(subject_of(submission), (struct run_options){0}, error);
    struct verdict verdict = examine_as_replayed(&machine, trace);
    verdict_destroy(&verdict);
    machine_close(&machine);
    return verdict.fault;
}

/* It is the host's failure unless a file that is known to be sound compiles, boots and answers
 * rightly. */
static void prove_the_tools(struct error *error) {
    struct submission sound =
        submission_build(kit_path("known_sound.c"),
                         (struct build_options){.policy = POLICY_ANY, .purpose = TO_JUDGE});
    if (sound.error) {
        set_error(error, _("the compiler fails even on a file that is known to be sound. %s"),
                  sound.error);
        return;
    }
    struct trace trace = trace_new("known sound");
    trace_set_pages(&trace, DEFAULT_FRAMES);
    for (size_t i = 0; i < 1000; i++)
        trace_free(&trace, trace_alloc(&trace, 1));
    struct fault fault = fault_of(&sound, &trace, error);
    if (fault.kind)
        set_error(error, _("QEMU fails even on a file that is known to be sound: %s"),
                  fault.detail);
    trace_destroy(&trace);
}

static int64_t score_of(const struct grading *grading, const struct grading_result *result) {
    struct marks marks = score(result, &grading->rubric);
    marks_destroy(&marks);
    return marks.score;
}

static bool tools_could_be_the_cause(const struct grading *grading,
                                     const struct grading_result *result) {
    return result->state == GRADED && (result->has_crashed || score_of(grading, result) == 0);
}

static struct trace mark_by_rubric(const struct grading *grading, struct subject subject,
                                   struct grading_result *result, struct error *error) {
    struct marking_plan plan = plan_of_rubric(&grading->rubric, grading->seed);
    return rubric_has_points(&grading->rubric, subject.exercise, error)
               ? mark(subject, &plan, result, error)
               : trace_new("");
}

static void add_finding_of_the_build(struct grading_result *result) {
    size_t length = strcspn(result->reason, "\n");
    struct finding finding = {.kind = "build",
                              .cause = "",
                              .headline = format("%.*s", (int)length, result->reason),
                              .details =
                                  result->reason + length + (result->reason[length] != '\0')};
    finding.in_general = finding.headline;
    PUSH(result->findings, result->finding_count, finding);
}

/* `reproducer` receives that of its first finding. */
static struct grading_result grade_built(const struct grading *grading,
                                         const struct submission *submission,
                                         struct trace *reproducer, struct error *error) {
    static const enum state states[] = {GRADED, MISSING, AMBIGUOUS, ERROR};
    struct grading_result result = new_result(grading, submission->given, submission->policy);
    result.state = states[submission->state];
    result.reason = submission->error;
    result.is_refused = result.state == ERROR;
    result.manager = submission->symbol ? submission->symbol : "";
    result.undefined_macro = submission->undefined_switch;
    result.is_unpacked = submission->unpacked;
    add_lines(&result.advice, "%s", submission->advice);
    if (result.state != GRADED)
        return result;
    result.file = submission->file;
    result.headers = dialect_name(submission->dialect);
    result.attempts = MAX(submission->attempts, 1);
    for (size_t i = 0; i < submission->source_count; i++)
        PUSH(result.sources.all, result.sources.count, submission->sources[i].path);
    if (result.reason)
        add_finding_of_the_build(&result);
    else
        *reproducer = mark_by_rubric(grading, subject_of(submission), &result, error);
    return result;
}

/* A file that came alone may have been written against pmmlab's headers, whose `bool` and struct
 * Page differ from ucore's. It gets the better of the two marks. */
static struct grading_result grade_in_either_dialect(const struct grading *grading,
                                                     const struct submission *submission,
                                                     struct error *error) {
    struct trace reproducer = trace_new("");
    struct grading_result result = grade_built(grading, submission, &reproducer, error);
    if (!reproducer.range_count || reproducer.has_bytes || submission->dialect != DIALECT_UCORE ||
        passes_every_item(&result))
        return result;
    struct build_options options = grading->options;
    options.dialect = DIALECT_PMMLAB;
    struct submission ours = submission_build(submission->file, options);
    ours.given = submission->given;
    if (ours.error || fault_of(&ours, &reproducer, error).kind)
        return result;
    struct grading_result other = grade_built(grading, &ours, &reproducer, error);
    add_lines(&other.advice, _("It was graded with pmmlab's headers. With ucore's, where bool is "
                               "an int and struct Page has 40 bytes, it does worse.\n"));
    return score_of(grading, &other) > score_of(grading, &result) ? other : result;
}

struct grading_result grade_submission(const struct grading *grading, const char *path,
                                       struct error *error) {
    struct submission submission = submission_build(path, grading->options);
    struct grading_result result = grade_in_either_dialect(grading, &submission, error);
    if (tools_could_be_the_cause(grading, &result))
        prove_the_tools(error);
    if (result.undefined_macro && !passes_every_item(&result))
        add_lines(&result.advice,
                  _("Part of it depends on the macro %.100s, which is not defined. If your "
                    "Makefile defines it, pass -D %.100s.\n"),
                  result.undefined_macro, result.undefined_macro);
    if (!submission.unpacked)
        return result;
    json_t *json = result_as_json(&result);
    json_replace_text(json, submission.unpacked, path);
    return result_from_json(json);
}

/* An installed pmmlab has no sources, and then it is the kernel that was graded. */
static const char *file_of(const struct manager_entry *manager) {
    struct candidates all = is_directory(shipped_path("kern/mm"))
                                ? find_candidates(shipped_path("."), &(struct build_options){0})
                                : (struct candidates){0};
    for (size_t i = 0; i < all.count; i++)
        if (strcmp(all.found[i].symbol, manager->symbol) == 0)
            return all.found[i].within;
    return "bin/kernel";
}

struct grading_result grade_own_manager(const struct grading *grading,
                                        const struct manager_entry *manager, struct error *error) {
    enum policy policy = grading->options.policy;
    if (policy == POLICY_UNKNOWN && (policy = policy_called(manager->policy)) == POLICY_UNKNOWN)
        set_error(error, _("managers.def gives %s the unknown policy '%s'"), manager->name,
                  manager->policy);
    struct subject subject = {.manager = manager->name, exercise_for(policy), policy};
    struct grading_result result = new_result(grading, manager->name, policy);
    mark_by_rubric(grading, subject, &result, error);
    if (tools_could_be_the_cause(grading, &result))
        prove_the_tools(error);
    result.file = file_of(manager);
    result.manager = manager->symbol;
    return result;
}
