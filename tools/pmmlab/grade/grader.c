/* Builds a submission and marks it, and makes sure that a bad mark is the file's own doing. */
#include "grade/grader.h"

#include "core/trace/read.h"
#include "judge/machine.h"
#include "judge/marking.h"
#include "os/base.h"
#include "os/files.h"
#include "os/user_text.h"
#include "submission/candidates.h"
#include "submission/dialect.h"
#include "submission/toolchain.h"

/* Ends the program unless a file that is known to be sound compiles, boots and answers rightly. */
static void prove_the_tools(const struct grading *grading) {
    struct build_options options = grading->options;
    options.policy = POLICY_ANY;
    options.define_count = 0;
    options.entries = NULL;
    struct submission sound = submission_build(kit_path("known_sound.c"), options);
    if (sound.error)
        die(_("the compiler fails even on a file that is known to be sound. %s"), sound.error);
    struct machine machine = machine_open("", &sound, POLICY_FIRST_FIT, 0);
    machine.rules.overlooked = FAULT_BIT(FAULT_PLACEMENT);
    struct trace trace = trace_new("known sound");
    trace_set_pages(&trace, DEFAULT_FRAMES);
    for (size_t i = 0; i < 1000; i++)
        trace_free(&trace, trace_alloc(&trace, 1));
    struct fault fault = fault_on(&machine, &trace);
    if (fault.kind)
        die(_("QEMU fails even on a file that is known to be sound: %s"), fault.detail);
    trace_destroy(&trace);
    machine_close(&machine);
}

static bool tools_could_be_the_cause(const json_t *entry) {
    const json_t *finding;
    size_t i;
    json_array_foreach (json_object_get(entry, "findings"), i, finding) {
        const char *kind = json_string_at(finding, "kind");
        if (strcmp(kind, "crash") == 0 || strcmp(kind, "loop") == 0 || strcmp(kind, "damaged") == 0)
            return true;
    }
    return json_number_at(entry, "score") == 0;
}

static json_t *mark_or_refuse(const struct grading *grading, const struct submission *submission) {
    if (!submission->error)
        return mark_manager(grading, "", submission, submission->policy);
    if (submission->state == SUBMISSION_REFUSED)
        return entry_refused(grading, submission->given, submission->error);
    const char *state = submission->state == SUBMISSION_MISSING ? "missing" : "ambiguous";
    json_t *entry =
        submission->state == SUBMISSION_FOUND
            ? entry_with_zero(grading, submission->given, submission->policy, submission->error)
            : entry_without_mark(grading, submission->given, submission->policy, state,
                                 submission->error);
    entry_advise(entry, format("%s", submission->advice));
    return entry;
}

static bool passes_reproducer(const struct submission *submission, const json_t *finding) {
    const char *text = json_string_at(finding, "reproducer");
    struct input input = input_from_memory("reproducer", text, strlen(text));
    struct trace trace;
    if (!trace_parse(&input, (struct read_options){.for_qemu = true}, &trace))
        return false;
    struct machine machine = machine_open("", submission, submission->policy, 0);
    machine.watch |= LAB_WATCH_DESCRIPTORS;
    bool passes = fault_on(&machine, &trace).kind == FAULT_NONE;
    machine_close(&machine);
    trace_destroy(&trace);
    return passes;
}

/* A file that came alone may have been written against pmmlab's headers, whose `bool` and struct
 * Page differ from ucore's. It gets the better of the two marks. */
static json_t *try_our_dialect(const struct grading *grading, struct submission *submission,
                               json_t *entry) {
    const json_t *finding = json_array_get(json_object_get(entry, "findings"), 0);
    if (submission->error || submission->policy == POLICY_HEAP ||
        submission->dialect != DIALECT_UCORE || !finding || has_full_marks(entry))
        return entry;
    struct build_options options = grading->options;
    options.dialect = DIALECT_PMMLAB;
    struct submission ours = submission_build(submission->given, options);
    json_t *other =
        !ours.error && passes_reproducer(&ours, finding) ? mark_or_refuse(grading, &ours) : NULL;
    if (json_number_at(other, "score") <= json_number_at(entry, "score")) {
        json_decref(other);
        return entry;
    }
    json_decref(entry);
    *submission = ours;
    entry_advise(other, format(_("It was graded with pmmlab's headers. With ucore's, where bool is "
                                 "an int and struct Page has 40 bytes, it does worse.\n")));
    return other;
}

static void describe_the_file(json_t *entry, const struct submission *submission) {
    json_t *sources = json_array();
    for (size_t i = 0; i < submission->source_count; i++)
        json_array_append_new(sources, json_text(submission->sources[i].path));
    json_object_update_new(entry, json_pack("{so ss so sI}", "file", json_text(submission->file),
                                            "headers", dialect_name(submission->dialect), "sources",
                                            sources, "attempts",
                                            (json_int_t)MAX(submission->attempts, 1)));
}

json_t *grade_submission(const struct grading *grading, const char *path) {
    struct submission submission = submission_build(path, grading->options);
    json_t *entry = try_our_dialect(grading, &submission, mark_or_refuse(grading, &submission));
    if (entry_is(entry, "graded") && tools_could_be_the_cause(entry))
        prove_the_tools(grading);
    if (entry_is(entry, "graded"))
        describe_the_file(entry, &submission);
    if (submission.undefined_switch && !passes_every_item(entry))
        entry_advise(entry, format(_("Part of it depends on the macro %.100s, which is not "
                                     "defined. If your Makefile defines it, pass -D %.100s.\n"),
                                   submission.undefined_switch, submission.undefined_switch));
    if (submission.undefined_switch)
        json_object_set_new(entry, "undefined_macro", json_text(submission.undefined_switch));
    json_object_set_new(entry, "manager", json_text(submission.symbol ? submission.symbol : ""));
    if (submission.unpacked) {
        json_replace_text(entry, submission.unpacked, path);
        json_object_set_new(entry, "is_unpacked", json_true());
    }
    return entry;
}

/* An installed pmmlab has no sources, and then it is the kernel that was graded. */
static json_t *file_of(const struct manager_entry *manager) {
    struct candidates all = is_directory(shipped_path("kern/mm"))
                                ? find_candidates(shipped_path("."), &(struct build_options){0})
                                : (struct candidates){0};
    for (size_t i = 0; i < all.count; i++)
        if (strcmp(all.found[i].symbol, manager->symbol) == 0)
            return json_text(all.found[i].within);
    return json_string("bin/kernel");
}

json_t *grade_own_manager(const struct grading *grading, const struct manager_entry *manager) {
    enum policy policy = grading->options.policy;
    if (policy == POLICY_UNKNOWN && (policy = policy_called(manager->policy)) == POLICY_UNKNOWN)
        die(_("managers.def gives %s the unknown policy '%s'"), manager->name, manager->policy);
    if (policy == POLICY_HEAP)
        die(_("--policy heap grades a file; name one"));
    json_t *entry = mark_manager(grading, manager->name, NULL, policy);
    if (tools_could_be_the_cause(entry))
        prove_the_tools(grading);
    json_object_set_new(entry, "file", file_of(manager));
    json_object_set_new(entry, "manager", json_string(manager->symbol));
    return entry;
}
