/* Builds a submission and marks it, and makes sure that a bad mark is the file's own doing. */
#include "grader/grader.h"

#include "grader/exercises/exercises.h"
#include "grader/submission/compiling.h"

struct grading grading_as(const struct grading *grading, enum policy policy) {
    struct grading copy = *grading;
    copy.options = build_options_for(policy, copy.options);
    if (policy == POLICY_UNKNOWN && !rubric_has_points(&copy.rubric, POLICY_HEAP, NULL))
        copy.options.interface = &page_interface;
    return copy;
}

static struct grading_result new_result(const struct grading *grading, const char *path,
                                        enum policy policy) {
    return (struct grading_result){path, policy, grading->seed,
                                   .defines = grading->options.defines};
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
    machine_stop(&machine);
    return verdict.fault;
}

static struct submission known_sound_file(enum dialect dialect, struct error *error) {
    struct error trouble = {0};
    struct build_options options = {.purpose = TO_JUDGE, .dialect = dialect};
    struct submission sound = submission_require(kit_path("known_sound.c"),
                                                 build_options_for(POLICY_ANY, options), &trouble);
    if (trouble.message)
        set_error(error, _("the compiler fails even on a file that is known to be sound. %s"),
                  trouble.message);
    return sound;
}

/* It is the host's failure unless a file that is known to be sound compiles, boots and answers
 * rightly. A file that did not compile was also tried with our own headers, so they must work too.
 */
static void prove_the_tools(const struct grading_result *result, struct error *error) {
    struct submission sound = known_sound_file(DIALECT_UCORE, error);
    if (result->reason)
        known_sound_file(DIALECT_PMMLAB, error);
    if (error->message)
        return;
    struct trace trace = trace_new("known sound");
    trace_set_pages(&trace, DEFAULT_FRAMES);
    for (size_t i = 0; i < 1000; i++)
        trace_free(&trace, trace_alloc(&trace, 1));
    struct fault fault = fault_of(&sound, &trace, error);
    if (fault.kind)
        set_error(error, _("QEMU fails even on a file that is known to be sound: %s"),
                  fault.detail);
}

static bool tools_could_be_the_cause(const struct grading *grading,
                                     const struct grading_result *result) {
    return result->state == UNSUPPORTED ||
           (result->state == GRADED && (result->has_crashed || mark_of(grading, result) == 0));
}

static struct trace try_the_rubrics_items(const struct grading *grading, struct subject subject,
                                          struct grading_result *result, struct error *error) {
    struct marking_plan plan = plan_of_rubric(&grading->rubric, subject.policy, grading->seed);
    return rubric_has_points(&grading->rubric, subject.policy, error)
               ? judge_subject(subject, &plan, result, error)
               : trace_new("");
}

static void add_finding_of_the_build(struct grading_result *result) {
    size_t length = strcspn(result->reason, "\n");
    struct finding finding = {.kind = "build",
                              .cause = "",
                              .headline = format("%.*s", (int)length, result->reason),
                              .details =
                                  result->reason + length + (result->reason[length] != '\0')};
    finding.in_general = _("The file does not compile.");
    finding.statement = strstr(first_error_in(result->reason), "error: ");
    PUSH(result->findings, finding);
}

/* One student's work on its way through the stages. */
struct passage {
    const struct grading *grading;
    struct work work;
    struct candidates candidates;
};

static void describe_the_build(struct grading_result *result, const struct submission *submission) {
    result->file = submission->file;
    result->manager = submission->entries.title;
    result->headers = dialect_name(submission->dialect);
    result->doubt = submission->doubt;
    result->undefined_macro = submission->undefined_switch;
    for_each (source, submission->sources)
        PUSH(result->sources, source->shown);
    add_lines(&result->advice, "%s%s", submission->advice ? submission->advice : "",
              submission->entries.advice ? submission->entries.advice : "");
    add_lines(&result->hints, "%s", submission->entries.hints ? submission->entries.hints : "");
}

/* Why these faults may come from how we run it, or NULL. A pointer that is cut to 32 bits crashes a
 * page manager. In a heap it can do any harm, and 4 was alignment enough. */
static const char *excuse_for(const struct submission *submission,
                              const struct grading_result *marked) {
    bool may_be_ported =
        marked->harm & (submission->entries.exports[HEAP_ALLOC] ? ORDINARY_HARM : CRASHES);
    for_each (finding, marked->findings)
        may_be_ported |= strcmp(finding->kind, heap_faults[FAULT_MISALIGNED].kind) == 0;
    if (submission->is_for_32_bits && may_be_ported)
        return _("It is built for 32 bits, and pmmlab runs it with 64.");
    return marked->harm & FAILS_IN_ORDINARY_USE ? submission->entries.excuse : NULL;
}

/* `reproducer` receives that of its first finding. */
static struct grading_result grade_built(const struct passage *passage,
                                         const struct submission *submission,
                                         struct trace *reproducer) {
    struct grading_result result =
        new_result(passage->grading, passage->work.shown, submission->policy);
    result.state = submission->obstacle.state;
    result.reason = submission->obstacle.reason;
    if (result.state != MISSING)
        describe_the_build(&result, submission);
    if (submission->kernel) {
        struct grading_result marked = result;
        *reproducer = try_the_rubrics_items(passage->grading, subject_of(submission), &marked,
                                            passage->work.error);
        const char *excuse = excuse_for(submission, &marked);
        if (marked.state == GRADED && !excuse)
            return marked;
        result.state = UNSUPPORTED;
        result.advice = marked.advice;
        result.reason = excuse ? format(_("%s That may be why it fails: %s"), excuse,
                                        marked.findings ? marked.findings[0].headline : "")
                               : marked.reason;
    }
    if (result.state == GRADED)
        add_finding_of_the_build(&result);
    else if (result.state != MISSING)
        result.reason = format("%s: %s", printable(file_name(result.file), false), result.reason);

    return result;
}

/* A file that came alone may have been written against pmmlab's headers, whose `bool` and struct
 * Page differ from ucore's. It gets the better of the two marks. */
static struct grading_result grade_in_either_dialect(struct passage *passage,
                                                     const struct candidate *candidate) {
    const struct grading *grading = passage->grading;
    struct trace reproducer = trace_new("");
    struct submission submission = link_candidate(&passage->work, candidate, &grading->options);
    struct grading_result result = grade_built(passage, &submission, &reproducer);
    if (!reproducer.range_count || reproducer.has_bytes || submission.dialect != DIALECT_UCORE ||
        grading->options.dialect || passes_every_item(&result))
        return result;
    struct build_options options = grading->options;
    options.dialect = DIALECT_PMMLAB;
    struct submission ours = link_candidate(&passage->work, candidate, &options);
    if (!ours.kernel || fault_of(&ours, &reproducer, passage->work.error).kind)
        return result;
    struct grading_result other = grade_built(passage, &ours, &reproducer);
    other.headers_option = other.headers;
    add_lines(&other.advice, _("It was graded with pmmlab's headers. With ucore's, where bool is "
                               "an int and struct Page has 40 bytes, it does worse.\n"));
    return mark_of(grading, &other) > mark_of(grading, &result) ? other : result;
}

/* A file's own path will do, unless it lies in an archive or needs others that are not beside it.
 */
static void say_how_to_replay(struct grading_result *result, const struct passage *passage,
                              const struct candidate *candidate) {
    const struct work_file *file = candidate->file;
    const struct build_options *options = &passage->grading->options;
    bool needs_the_work = result->is_unpacked =
        !starts_with(file->source.path, passage->work.given);
    for (size_t i = 1; i < count_of(result->sources); i++)
        needs_the_work |= strcmp(directory_of(result->sources[i]), directory_of(result->file)) != 0;
    result->file_option = needs_the_work && !passage->work.named ? file->within : NULL;
    result->entry_option = options->entry ? options->entry
                           : shares_its_file(&passage->candidates, candidate)
                               ? candidate->entries.title
                               : NULL;
    result->headers_option = options->dialect ? result->headers : result->headers_option;
}

static bool does_better_with_its_macro(const struct passage *passage,
                                       const struct candidate *candidate,
                                       const struct grading_result *result) {
    if (passes_every_item(result))
        return false;
    struct grading defined = *passage->grading;
    defined.options.defines = NULL;
    PUSH(defined.options.defines, result->undefined_macro);
    defined.options.file = candidate->file->within;
    struct grading_result other = grade_submission(&defined, passage->work, passage->work.error);
    return mark_of(&defined, &other) > mark_of(&defined, result);
}

static struct grading_result grade_contender(struct passage *passage,
                                             const struct candidate *candidate) {
    struct grading_result result = grade_in_either_dialect(passage, candidate);
    say_how_to_replay(&result, passage, candidate);
    if (tools_could_be_the_cause(passage->grading, &result))
        prove_the_tools(&result, passage->work.error);
    bool earns_points = mark_of(passage->grading, &result);
    if (earns_points && candidate->file->has_the_skeletons_code)
        add_lines(&result.doubt, _("Only its comments differ from the skeleton.\n"));
    for_each (file, passage->work.files)
        if (earns_points && file->is_handed_out && !is_a_leftover(file->within) &&
            strcmp(file_name(file->within), file_name(candidate->file->within)) == 0)
            add_lines(&result.doubt, _("%s was graded, while %s is as it was handed out.\n"),
                      candidate->file->within, file->within);
    enum policy named = candidate->entries.policy;
    if (named < POLICY_HEAP && result.policy < POLICY_HEAP && named != result.policy &&
        (result.harm & ORDINARY_HARM) && !passage->grading->options.file)
        add_lines(&result.doubt,
                  _("Its file is named after this exercise, but its manager is %s.\n"),
                  result.manager);
    if (result.undefined_macro && does_better_with_its_macro(passage, candidate, &result))
        add_lines(&result.doubt, _("It scores more with -D %.100s, which its Makefile may pass.\n"),
                  result.undefined_macro);
    if (result.undefined_macro && !passes_every_item(&result))
        add_lines(&result.hints,
                  _("Part of it depends on the macro %.100s, which is not defined. If your "
                    "Makefile defines it, pass -D %.100s.\n"),
                  result.undefined_macro, result.undefined_macro);
    return result;
}

static bool is_a_source_of(const struct grading_result *result, const char *file) {
    for_each (source, result->sources)
        if (strcmp(*source, file) == 0)
            return true;
    return false;
}

/* One that gave way is graded too if it might do better, since then the choice matters. */
static void add_the_others(struct grading_result *result, struct passage *passage,
                           const struct choice *choice) {
    for (size_t i = 1; i < count_of(choice->all); i++) {
        const struct candidate *candidate = choice->all[i].candidate;
        const struct reason *reason = choice->all[i].reason;
        struct passed_over passed = {candidate->file->source.shown, reason ? _(reason->why) : NULL,
                                     NULL};
        if (reason && is_a_source_of(result, passed.file))
            continue;
        if (!reason ||
            (!passes_every_item(result) && !candidate->entries.obstacle.reason &&
             are_rivals(choice->all[0].candidate, candidate, &passage->grading->options))) {
            struct grading_result rival = grade_contender(passage, candidate);
            passed.result = duplicate(&rival, 1, sizeof(rival));
        }
        result->attempts += reason && reason->is_about_attempts;
        PUSH(result->passed_over, passed);
    }
    /* Where nothing was found, the first of these is the reason for that. */
    for (size_t i = choice->contender_count || choice->obstacle.state == AMBIGUOUS ? 0 : 1;
         i < count_of(passage->work.unread); i++)
        if (!result->file || !ends_with(result->file, passage->work.unread[i].within))
            add_lines(&result->unread, _("%s was not looked into. %s\n"),
                      passage->work.unread[i].within, passage->work.unread[i].obstacle.reason);
}

/* A student may have left the skeleton as it was, and written the fit into another file. A first
 * fit would also beat a 0, so that file is offered only if it follows the policy. */
static void try_what_pmm_c_uses(struct grading_result *result, struct passage *passage) {
    const struct candidates *candidates = &passage->candidates;
    for_each (other, candidates->all) {
        const char *file = other->file->source.shown;
        bool is_listed = result->file && strcmp(result->file, file) == 0;
        for_each (each, result->passed_over)
            is_listed |= strcmp(each->file, file) == 0;
        if (is_listed || other->entries.policy == POLICY_BUDDY ||
            !(other->is_chosen_by_pmm_c || count_of(candidates->all) == 1))
            continue;
        struct grading_result rival = grade_contender(passage, other);
        if (mark_of(passage->grading, &rival) &&
            !(rival.harm & (HAS_THE_WRONG_POLICY | FAILS_THE_SIMPLEST)))
            PUSH(result->passed_over,
                 (struct passed_over){file, _("it is not named after this exercise"),
                                      duplicate(&rival, 1, sizeof(rival))});
    }
}

struct grading_result grade_submission(const struct grading *grading, struct work work,
                                       struct error *error) {
    work.error = error;
    struct passage passage = {grading, .work = scope_of(work, &grading->options)};
    passage.candidates = find_candidates(&passage.work, &grading->options);
    struct choice choice = choose(&passage.work, &passage.candidates, &grading->options);
    struct grading_result result;
    if (choice.contender_count) {
        result = grade_contender(&passage, choice.all[0].candidate);
        result.attempts = 1;
    } else {
        result =
            result_without_mark(grading, work.shown, choice.obstacle.state, choice.obstacle.reason);
        result.is_refused = result.state == ERROR;
        result.hints = choice.hints;
        result.offered_files = choice.offered_files;
        result.offered_entries = choice.offered_entries;
    }
    add_the_others(&result, &passage, &choice);
    if (result.policy <= POLICY_WORST_FIT && !grading->options.file && !work.named &&
        (result.state == MISSING || (result.state == GRADED && !mark_of(grading, &result))))
        try_what_pmm_c_uses(&result, &passage);
    return result;
}

/* The build lists each object's names. An installed pmmlab has no sources and no such list, and
 * then it is the kernel that was graded. */
static const char *file_of(const struct manager_entry *manager) {
    char *rest = read_file(shipped_path("build/kernel/names"), SIZE_MAX, NULL),
         *ending = format(" %s", manager->symbol);
    for (char *line; (line = strsep(&rest, "\n"));)
        if (ends_with(line, ending) && strstr(line, ".o:"))
            return format("%.*s", (int)(strstr(line, ".o:") - line), line) +
                   strlen("build/kernel/");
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
    try_the_rubrics_items(grading, subject, &result, error);
    if (tools_could_be_the_cause(grading, &result))
        prove_the_tools(&result, error);
    result.file = file_of(manager);
    result.manager = manager->symbol;
    return result;
}
