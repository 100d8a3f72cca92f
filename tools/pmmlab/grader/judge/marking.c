/* Runs each item's cases, and turns what fails into a failed item and a finding. */
#include "grader/judge/judge.h"

#include "grader/judge/findings.h"

enum { LONGEST_SECONDS = 900, MOST_CRASHES_PASSED_OVER = 4, CASES_ON_UCORES_ARENA = 2 };

struct marking {
    const struct marking_plan *plan;
    struct grading_result *result;
    struct machine machine;
    struct dossier dossier;
    double start;
    struct trace small_start; /* if it is judged large: the case that showed the need */

    struct misuse self_link, other_misuse; /* the first that were seen in cases that passed */
    struct trace self_link_harm; /* a case that fails only if self-links are carried out */
};

/* One item while it is tried. */
struct trial {
    struct item_result result;
    struct run_options options;
    size_t crashes_passed_over; /* each takes time, and costs nothing here */
};

static bool is_wanted(const struct marking_plan *plan, const struct item *item) {
    for_each (each, plan->items)
        if (*each == item)
            return true;
    return false;
}

/* Returns whether there is evidence. */
static bool charge(struct trial *trial, const struct evidence *evidence) {
    if (evidence)
        trial->result = (struct item_result){trial->result.item, evidence->explanation,
                                             evidence->reproducer, evidence->finding};
    return evidence != NULL;
}

/* A self-link is charged only if it does harm: if a case that passed fails once it is carried out.
 */
static bool self_link_harms(struct marking *marking, const struct trace *trace,
                            const struct verdict *passed) {
    return has_skipped_a_self_link(passed) &&
           fault_on(&marking->machine, trace, with_self_links(passed->options)).kind;
}

static void note_misuses(struct marking *marking, const struct trace *trace,
                         const struct verdict *passed) {
    if (!marking->self_link.kind)
        marking->self_link = passed->outcome.seen->self_link;
    if (!marking->other_misuse.kind)
        marking->other_misuse = passed->outcome.seen->other_misuse;
    if (!marking->self_link_harm.range_count && self_link_harms(marking, trace, passed))
        marking->self_link_harm = trace_copy(trace);
}

/* Records the failure and returns true, if the manager fails the item on this trace. */
static bool fails_on(struct marking *marking, struct trial *trial, const struct trace *trace) {
    enum call_limit limit = marking->dossier.loops ? SHORT_LIMIT : USUAL_LIMIT;
    struct verdict verdict = examine(&marking->machine, trace, limited_to(trial->options, limit));
    bool counts = is_among(trial->result.item->only_faults, verdict.fault.kind);
    if (verdict.fault.kind == FAULT_NONE)
        note_misuses(marking, trace, &verdict);
    trial->crashes_passed_over += !counts && verdict.fault.kind == FAULT_CRASH;
    bool fails = counts && charge(trial, shrink_and_confirm(&marking->dossier, trace, &verdict));
    verdict_destroy(&verdict);
    return fails;
}

/* A buddy that cannot be drained has failed on the survey, which is a trace like any other. */
static bool fails_on_survey(struct marking *marking, struct trial *trial,
                            const struct trace *trace) {
    struct machine *machine = &marking->machine;
    if (!machine->survey_failed || trial->result.item->only_faults)
        return false;
    struct trace survey = machine->survey_trace;
    machine->survey_trace = trace_new(survey.name);
    bool fails = fails_on(marking, trial, &survey) ||
                 charge(trial, confirm(&marking->dossier, trace, trial->options));
    if (!fails && machine->survey_failed)
        trial->result.output = _("It gave different answers to the same requests.\n");
    return trial->result.output != NULL;
}

static struct trace case_for(const struct marking *marking, const struct trial *trial, size_t index,
                             uint64_t seed) {
    const struct item *item = trial->result.item;
    struct case_builder builder = {
        .trace = trace_new(item->name),
        .seed = seed + ((uint64_t)item->seed << 16 | index) * 0x9e3779b97f4a7c15,
        .padding = marking->machine.metadata,
        .largest = largest_size(&marking->machine, trial->options, item->is_about_size)};
    item->write_case(&builder, index);
    struct trace trace = finish_case(&builder);
    const struct submission *submission = marking->machine.subject.submission;
    for (struct op *op = trace.ops;
         submission && submission->is_for_32_bits && op < trace.ops + trace.op_count; op++)
        if (op->size > UINT32_MAX) /* its size_t has no such number */
            op->size = trace.blocks[op->block].size = UINT32_MAX;
    if (!trial->options.least_pages)
        return trace;
    /* The first cases go to ucore's own arena, whose first frame is odd. */
    bool is_on_ucores =
        index < CASES_ON_UCORES_ARENA && trace.range_count == 1 && builder.has_audit;
    struct trace enlarged =
        trace_enlarged(&trace, is_on_ucores ? LARGE_PAGES : trial->options.least_pages,
                       !rounds_up(&marking->machine));
    if (builder.has_audit && rounds_up(&marking->machine))
        audit_again(&enlarged);
    trace_destroy(&trace);
    return enlarged;
}

static bool may_go_on(const struct marking *marking) {
    struct error *error = marking->machine.guest.error;
    if (elapsed_seconds() - marking->start > LONGEST_SECONDS)
        set_error(error, _("grading it went over the limit of %d minutes"), LONGEST_SECONDS / 60);
    return !error->message;
}

static void try_cases(struct marking *marking, struct trial *trial) {
    bool is_done = false;
    for (size_t index = 0; index < trial->result.item->case_count && !is_done && may_go_on(marking);
         index++) {
        struct trace trace = case_for(marking, trial, index, marking->plan->case_seed);
        is_done = fails_on(marking, trial, &trace) || fails_on_survey(marking, trial, &trace) ||
                  trial->crashes_passed_over >= MOST_CRASHES_PASSED_OVER;
        trace_destroy(&trace);
    }
}

/* The item's own case is shorter than any other, if it will do. */
static void try_self_links(struct marking *marking, struct trial *trial) {
    struct trace own = case_for(marking, trial, 0, marking->plan->case_seed);
    struct verdict verdict = examine(&marking->machine, &own, trial->options);
    bool own_will_do = !verdict.fault.kind && self_link_harms(marking, &own, &verdict);
    trial->options = with_self_links(trial->options);
    if (own_will_do || marking->self_link_harm.range_count)
        fails_on(marking, trial, own_will_do ? &own : &marking->self_link_harm);
}

static struct item_result try_item(struct marking *marking, const struct item *item,
                                   struct run_options options) {
    struct trial trial = {{.item = item}, watching(options, item->watch), 0};
    if (item->watch & marking->machine.missing_calls)
        return trial.result;
    if (item->is_about_small_arenas && options.least_pages) {
        trial.options.least_pages = 0;
        if (fails_on(marking, &trial, &marking->small_start))
            return trial.result;
    }
    (item->is_about_self_links ? try_self_links : try_cases)(marking, &trial);
    return trial.result;
}

/* When the rubric fixes the cases, --seed still finds something new, but no mark depends on it. */
static void try_the_runs_own_seed(struct marking *marking, struct run_options options) {
    const struct item *item = marking->machine.subject.exercise->items;
    while (strcmp(item->name, marking->machine.subject.exercise->random_item) != 0)
        item++;
    uint64_t seed = marking->result->seed;
    if (marking->plan->case_seed == seed || marking->dossier.findings.all ||
        !is_wanted(marking->plan, item))
        return;
    struct trial trial = {{.item = item}, watching(options, item->watch), 0};
    struct trace trace = case_for(marking, &trial, 1, seed);
    fails_on(marking, &trial, &trace);
}

/* One bug should not cost everything, so a minor rule binds other items only once its own passed.
 */
static void try_items(struct marking *marking, struct run_options options) {
    struct grading_result *result = marking->result;
    options.overlooked = MINOR_FAULTS;
    for_each_item (item, marking->machine.subject.exercise) {
        if (!is_wanted(marking->plan, item))
            continue;
        struct run_options stricter = options;
        stricter.overlooked &= ~FAULT_BIT(item->own_fault);
        PUSH(result->items, try_item(marking, item, stricter));
        if (!LAST(result->items).output)
            options = stricter;
    }
    try_the_runs_own_seed(marking, options);
}

static void mention_misuse(struct marking *marking, const struct misuse *misuse) {
    if (!misuse->kind || !passes_every_item(marking->result) || marking->dossier.findings.all)
        return;
    struct source_line line = line_of_place(marking->machine.subject.submission, &misuse->place);
    if (line.file)
        add_lines(&marking->result->advice,
                  _("%s:%zu %s. That did no harm here, and costs nothing.\n"), file_name(line.file),
                  line.number, _(words_for_misuse(misuse->kind).deed));
}

/* It runs as it does in the student's own kernel, on an arena like ucore's. */
static void run_own_check(struct machine *machine, struct grading_result *result) {
    enum { UCORE_FIRST_FREE_FRAME = 839 };
    if (!passes_every_item(result))
        machine_stop(machine);
    struct trace trace = trace_new("check()");
    trace_add_range(&trace, UCORE_FIRST_FREE_FRAME, DEFAULT_FRAMES - UCORE_FIRST_FREE_FRAME);
    struct outcome outcome =
        machine_run(machine, &trace, (struct run_options){.watch = LAB_OWN_CHECK});
    result->own_check = *outcome.failure             ? "failed"
                        : outcome.seen->has_no_check ? "absent"
                                                     : "passed";
    const struct submission *submission = machine->subject.submission;
    const char *name = submission ? submission->entries.names[HEAP_CHECK] : NULL;
    result->own_check_name = name                         ? name
                             : outcome.seen->has_no_check ? machine->subject.exercise->own_check
                                                          : "check";
    result->own_check_output = *outcome.failure ? explain_crash(machine, &outcome) : "";
    if (*outcome.failure && name && !submission->entries.manager)
        result->own_check_output = format(_("%sIts pages came from the grader, perhaps in another "
                                            "order than from your manager.\n"),
                                          result->own_check_output);
}

static size_t least_pages_for(struct marking *marking, struct run_options options) {
    const struct exercise *exercise = marking->machine.subject.exercise;
    size_t least = marking->plan->judges_large && exercise->least_pages
                       ? exercise->least_pages(&marking->machine, options, &marking->small_start)
                       : 0;
    if (least)
        add_lines(&marking->result->advice,
                  _("It fails on an arena of %zu pages, so every item but tiny-arenas was judged "
                    "on %zu or more.\n"),
                  marking->small_start.pages, least);
    return least;
}

struct trace judge_subject(struct subject subject, const struct marking_plan *plan,
                           struct grading_result *result, struct error *error) {
    struct run_options options = {.largest = plan->largest};
    for (const struct item *item = subject.exercise->items; item->name; item++)
        if (item->is_about_self_links && is_wanted(plan, item))
            options.observe = SKIP_SELF_LINKS;
    struct marking marking = {plan, result, machine_open(subject, options, error),
                              .start = elapsed_seconds()};
    add_lines(&result->advice, "%s", marking.machine.remark ? marking.machine.remark : "");
    if (marking.machine.obstacle) {
        result->state = UNSUPPORTED;
        result->reason = marking.machine.obstacle;
        machine_stop(&marking.machine);
        return trace_new("");
    }
    marking.dossier = (struct dossier){.machine = &marking.machine, .seed = plan->case_seed};
    options.may_be_cut_short = true;
    options.least_pages = least_pages_for(&marking, options);
    try_items(&marking, options);
    mention_misuse(&marking, &marking.self_link);
    mention_misuse(&marking, &marking.other_misuse);
    if (!passes_every_item(result))
        result->harm = measure_harm(&marking.dossier, options);
    for_each (known, marking.dossier.evidence)
        result->has_crashed |= known->symptom.kind == FAULT_CRASH;
    result->findings = marking.dossier.findings.all;
    if ((result->cases_cut_short = marking.machine.cases_cut_short))
        add_lines(&result->advice, _("It is so slow that long cases were judged on their first "
                                     "part only. That costs no points.\n"));
    run_own_check(&marking.machine, result);
    machine_stop(&marking.machine);
    return result->findings ? marking.dossier.findings.reproducers[0] : trace_new("");
}
