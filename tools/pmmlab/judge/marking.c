/* Runs each item's cases, and turns what fails into a failed test and a finding. */
#include "judge/marking.h"

#include "judge/diagnosis.h"
#include "judge/evidence.h"
#include "judge/explain.h"
#include "judge/trace_copies.h"
#include "marks/marks.h"
#include "os/base.h"
#include "os/files.h"
#include "os/process.h"
#include "os/user_text.h"

enum { LONGEST_SECONDS = 900, MOST_CRASHES_PASSED_OVER = 4 };

struct marking {
    const struct grading *grading;
    struct machine machine;
    struct dossier dossier;
    uint64_t case_seed;
    double start;
    json_t *entry;
    size_t crashes_passed_over; /* in this item; each takes time, and costs nothing there */

    size_t least_pages;       /* if it is judged large */
    struct trace small_start; /* and the case that showed the need */

    struct misuse self_link, other_misuse; /* the first that were seen in cases that passed */
    struct trace self_link_harm; /* a case that fails only if self-links are carried out */
};

static bool is_item(const struct item *item, const char *name) {
    return item && strcmp(item->name, name) == 0;
}

/* Returns whether there is evidence. `item` is NULL for a case that earns no points. */
static bool charge(struct marking *marking, const struct item *item,
                   const struct evidence *evidence) {
    if (!evidence || !item)
        return evidence != NULL;
    json_t *test = entry_add_test(marking->entry, marking->grading, item, evidence->explanation);
    json_object_set_new(test, "reproducer", json_text(evidence->reproducer));
    findings_charge(&marking->dossier.findings, evidence->finding, item->name,
                    (size_t)json_number_at(test, "max_score"));
    return true;
}

/* A self-link is charged only if it does harm: if a case that passed fails once it is
 * carried out. */
static void note_misuses(struct marking *marking, const struct trace *trace,
                         const struct observations *seen) {
    struct machine *machine = &marking->machine;
    if (!marking->self_link.kind)
        marking->self_link = seen->self_link;
    if (!marking->other_misuse.kind)
        marking->other_misuse = seen->other_misuse;
    if (!seen->self_link.kind || !(machine->request.flags & SKIP_SELF_LINKS) ||
        marking->self_link_harm.range_count)
        return;
    machine->request.flags &= ~SKIP_SELF_LINKS;
    if (fault_on(machine, trace).kind)
        marking->self_link_harm = trace_prefix(trace, trace->op_count);
    machine->request.flags |= SKIP_SELF_LINKS;
}

/* These items cost their full points, so only their own fault may fail them. */
static bool is_charged_for(const struct item *item, enum fault_kind kind) {
    if (is_item(item, "descriptors"))
        return kind == FAULT_DESCRIPTOR || kind == FAULT_RESERVED_DESCRIPTOR;
    return !is_item(item, "heap-packing") || kind == FAULT_WASTE;
}

/* Records the failure and returns true, if the manager fails on this trace. */
static bool fails_on(struct marking *marking, const struct item *item, const struct trace *trace) {
    marking->machine.call_limit = marking->dossier.has_looped ? SHORT_LIMIT : USUAL_LIMIT;
    struct verdict verdict = examine(&marking->machine, trace);
    marking->machine.call_limit = USUAL_LIMIT;
    struct fault fault = verdict.fault;
    if (fault.kind == FAULT_NONE)
        note_misuses(marking, trace, verdict.outcome.seen);
    verdict_destroy(&verdict);
    bool is_anothers_business = !is_charged_for(item, fault.kind);
    marking->crashes_passed_over += is_anothers_business && fault.kind == FAULT_CRASH;
    if (fault.kind == FAULT_NONE || is_anothers_business)
        return false;
    return charge(marking, item, shrink_and_confirm(&marking->dossier, trace, fault));
}

/* A buddy that cannot be drained has failed on the survey, which is a trace like any other. */
static bool fails_on_survey(struct marking *marking, const struct item *item,
                            const struct trace *trace) {
    struct machine *machine = &marking->machine;
    if (!machine->rules.buddy_like || !machine->survey_failed || is_item(item, "descriptors"))
        return false;
    struct trace survey = machine->survey_trace;
    machine->survey_trace = trace_new(survey.name);
    bool fails = fails_on(marking, item, &survey) ||
                 charge(marking, item, confirm(&marking->dossier, trace));
    trace_destroy(&survey);
    if (!fails && machine->survey_failed)
        entry_add_test(marking->entry, marking->grading, item,
                       _("It gave different answers to the same requests.\n"));
    return fails || machine->survey_failed;
}

static struct trace case_for(const struct marking *marking, const struct item *item, size_t index,
                             uint64_t seed) {
    const struct machine *machine = &marking->machine;
    struct trace trace = item_case(item, index, seed, machine->rules.metadata);
    if (!machine->least_pages)
        return trace;
    struct trace enlarged =
        trace_enlarged(&trace, machine->least_pages, !machine->rules.buddy_like);
    trace_destroy(&trace);
    return enlarged;
}

static bool fails_a_case(struct marking *marking, const struct item *item) {
    bool failed = false;
    marking->crashes_passed_over = 0;
    for (size_t index = 0; index < item->case_count && !failed; index++) {
        if (elapsed_seconds() - marking->start > LONGEST_SECONDS)
            die(_("grading it went over the limit of %d minutes"), LONGEST_SECONDS / 60);
        struct trace trace = case_for(marking, item, index, marking->case_seed);
        failed = fails_on(marking, item, &trace) || fails_on_survey(marking, item, &trace);
        trace_destroy(&trace);
        if (marking->crashes_passed_over >= MOST_CRASHES_PASSED_OVER)
            break;
    }
    return failed;
}

static bool fails_by_self_link(struct marking *marking, const struct item *item) {
    struct trace found =
        marking->self_link_harm; /* the item's own case is shorter, if it will do */
    marking->self_link_harm = trace_new("");
    struct trace own = case_for(marking, item, 0, marking->case_seed);
    struct verdict verdict = examine(&marking->machine, &own);
    if (!verdict.fault.kind)
        note_misuses(marking, &own, verdict.outcome.seen);
    verdict_destroy(&verdict);
    trace_destroy(&own);
    if (!marking->self_link_harm.range_count)
        marking->self_link_harm = found;
    if (!marking->self_link_harm.range_count)
        return false;
    forget_evidence(&marking->dossier);
    marking->machine.request.flags &= ~SKIP_SELF_LINKS;
    bool failed = fails_on(marking, item, &marking->self_link_harm);
    marking->machine.request.flags |= SKIP_SELF_LINKS;
    return failed;
}

static unsigned watch_for(const struct item *item) {
    if (item->family == HEAPS_ONLY)
        return is_item(item, "heap-calloc")    ? LAB_BY_CALLOC
               : is_item(item, "heap-realloc") ? LAB_BY_REALLOC
                                               : 0;
    if (item->trait == SKIPS_CONTENTS)
        return 0;
    return LAB_WATCH | (is_item(item, "descriptors") ? LAB_WATCH_DESCRIPTORS : 0);
}

static bool fails_item(struct marking *marking, const struct item *item) {
    struct machine *machine = &marking->machine;
    if ((is_item(item, "heap-calloc") && !machine->submission->heap.calloc) ||
        (is_item(item, "heap-realloc") && !machine->submission->heap.realloc))
        return false;
    machine->least_pages = is_item(item, "tiny-arenas") ? 0 : marking->least_pages;
    machine->watch = watch_for(item);
    if (machine->watch & (LAB_BY_CALLOC | LAB_BY_REALLOC))
        forget_evidence(&marking->dossier); /* the same trace now means other calls */
    bool failed = is_item(item, "list-links")
                      ? fails_by_self_link(marking, item)
                      : (is_item(item, "tiny-arenas") && marking->least_pages &&
                         fails_on(marking, item, &marking->small_start)) ||
                            fails_a_case(marking, item);
    machine->least_pages = marking->least_pages;
    machine->watch = LAB_WATCH;
    return failed;
}

/* One bug should not cost everything, so a minor rule binds other items only once its
 * own passed. */
static void mark_items(struct marking *marking) {
    struct rules *rules = &marking->machine.rules;
    rules->overlooked = MINOR_FAULTS;
    for (const struct item *item = items; item->name; item++) {
        if (!rubric_grades(&marking->grading->rubric, item,
                           family_of(rules->policy, rules->buddy_like)))
            continue;
        rules->overlooked &= ~FAULT_BIT(item->own_fault);
        if (fails_item(marking, item))
            rules->overlooked |= FAULT_BIT(item->own_fault) & MINOR_FAULTS;
        else
            entry_add_test(marking->entry, marking->grading, item, NULL);
    }
}

/* When the rubric fixes the cases, --seed still finds something new, but no mark depends on it. */
static void try_the_runs_own_seed(struct marking *marking) {
    if (marking->case_seed == marking->grading->seed || marking->dossier.findings.count)
        return;
    enum family family =
        family_of(marking->machine.rules.policy, marking->machine.rules.buddy_like);
    const struct item *random = item_called(family == HEAPS_ONLY ? "heap-random" : "random");
    if (!rubric_grades(&marking->grading->rubric, random, family))
        return;
    struct trace trace = case_for(marking, random, 1, marking->grading->seed);
    fails_on(marking, NULL, &trace);
    trace_destroy(&trace);
}

static void mention_misuse(struct marking *marking, const struct misuse *misuse) {
    struct source_line line = misuse->kind
                                  ? line_of_place(marking->machine.submission, &misuse->place)
                                  : (struct source_line){0};
    if (line.file && has_full_marks(marking->entry) && !marking->dossier.findings.count)
        entry_advise(marking->entry,
                     format(_("%s:%zu %s. That did no harm here, and costs nothing.\n"),
                            file_name(line.file), line.number, misuse_in_words(misuse->kind)));
}

static void mention_slowness(struct marking *marking) {
    if (!marking->machine.cases_cut_short)
        return;
    json_object_set_new(marking->entry, "cases_cut_short",
                        json_integer((json_int_t)marking->machine.cases_cut_short));
    entry_advise(marking->entry, format(_("It is so slow that long cases were judged on their "
                                          "first part only. That costs no points.\n")));
}

static void report_own_check(struct machine *machine, json_t *entry) {
    machine->request.flags = 0; /* it runs as it does in the student's own kernel */
    if (!passes_every_item(entry))
        machine_start_afresh(machine);
    struct outcome outcome = machine_run_own_check(machine);
    char *output = *outcome.failure ? explain_crash(machine, &outcome) : format("%s", "");
    const char *status = *output ? "failed" : outcome.seen->has_no_check ? "absent" : "passed";
    json_object_set_new(entry, "own_check",
                        json_pack("{ss so}", "status", status, "output", json_text(output)));
    free(output);
    outcome_destroy(&outcome);
}

json_t *mark_manager(const struct grading *grading, const char *manager,
                     const struct submission *submission, enum policy policy) {
    const struct rubric *rubric = &grading->rubric;
    bool skips_self_links =
        rubric_grades(rubric, item_called("list-links"), family_of(policy, false));
    rubric_require_points(rubric, policy);
    struct marking marking = {
        .grading = grading,
        .machine =
            machine_open(manager, submission, policy, skips_self_links ? SKIP_SELF_LINKS : 0),
        .case_seed =
            rubric->rules[CASE_SEED].is_listed ? rubric->rules[CASE_SEED].number : grading->seed,
        .start = elapsed_seconds(),
        .entry = entry_new(grading, submission ? submission->given : manager, policy)};
    marking.machine.may_cut_cases_short = true;
    marking.dossier = (struct dossier){.machine = &marking.machine, .seed = marking.case_seed};
    if (submission)
        entry_advise(marking.entry, format("%s", submission->advice));
    if (rubric->rules[JUDGE_LARGE].number && policy != POLICY_HEAP)
        marking.least_pages = least_pages_to_start(&marking.machine, &marking.small_start);
    if (marking.least_pages)
        entry_advise(marking.entry, format(_("It fails on an arena of %zu pages, so every item but "
                                             "tiny-arenas was judged on %zu or more.\n"),
                                           marking.small_start.pages, marking.least_pages));
    mark_items(&marking);
    try_the_runs_own_seed(&marking);
    mention_misuse(&marking, &marking.self_link);
    mention_misuse(&marking, &marking.other_misuse);
    json_object_set_new(marking.entry, "findings", findings_finish(&marking.dossier.findings));
    if (!passes_every_item(marking.entry))
        record_harm(marking.entry, measure_harm(&marking.machine));
    score_entry(rubric, marking.entry);
    mention_slowness(&marking);
    if (policy != POLICY_HEAP)
        report_own_check(&marking.machine, marking.entry);
    forget_evidence(&marking.dossier);
    machine_close(&marking.machine);
    return marking.entry;
}
