/* Shrinks failing cases, runs them again, and hands each new one to the findings. */
#include "grader/judge/findings.h"

/* Once this much effort is spent, a fault of a kind that was seen before is shrunk only briefly,
 * and then not at all. */
enum { EFFORT_WITH_FULL_SHRINKING = 2500000, EFFORT_WITH_SHRINKING = 4000000 };

static char *text_of(const struct trace *trace) {
    struct text text;
    trace_write(trace, text_open(&text));
    return text_close(&text);
}

struct short_case {
    struct symptom symptom;
    struct trace trace;
};

static const struct evidence *add_evidence(struct dossier *dossier, const struct trace *trace,
                                           const struct verdict *verdict) {
    struct evidence evidence = {text_of(trace), explain(dossier->machine, trace, verdict),
                                symptom_of(verdict), 0};
    struct failure failure = {trace, verdict, evidence.explanation, evidence.reproducer};
    evidence.finding = findings_add(&dossier->findings, dossier->machine, failure);
    PUSH(dossier->evidence, evidence);
    return &LAST(dossier->evidence);
}

/* A call that is only slow may seem to loop. So each loop is waited for in full, but only once. */
static bool is_a_new_loop(const struct dossier *dossier, const struct verdict *verdict) {
    if (verdict->outcome.failure_kind != FAILURE_LOOP)
        return false;
    struct source_line line = where_it_stopped(dossier->machine, verdict);
    for_each (loop, dossier->loops)
        if (!line.file || is_the_same_line(line, *loop))
            return false;
    return true;
}

/* A fault counts only if it also shows on a fresh machine, as it will for the student. There no
 * list call is left out. */
static struct verdict examine_afresh(struct dossier *dossier, const struct trace *trace,
                                     struct run_options options) {
    struct machine *machine = dossier->machine;
    machine_stop(machine);
    options.limit = dossier->loops ? USUAL_LIMIT : FULL_LIMIT;
    struct verdict verdict = examine(machine, trace, options);
    if (options.limit != FULL_LIMIT && is_a_new_loop(dossier, &verdict)) {
        verdict_destroy(&verdict);
        verdict = examine(machine, trace, limited_to(options, FULL_LIMIT));
    }
    if (is_a_new_loop(dossier, &verdict))
        PUSH(dossier->loops, where_it_stopped(machine, &verdict));
    if (verdict.fault.kind && has_skipped_a_self_link(&verdict) &&
        !fault_on(machine, trace, with_self_links(options)).kind)
        verdict.fault.kind = FAULT_NONE;
    return verdict;
}

const struct evidence *confirm(struct dossier *dossier, const struct trace *trace,
                               struct run_options options) {
    struct verdict verdict = examine_afresh(dossier, trace, options);
    const struct evidence *evidence =
        verdict.fault.kind ? add_evidence(dossier, trace, &verdict) : NULL;
    verdict_destroy(&verdict);
    return evidence;
}

/* Many cases shrink to the same reproducer, and once is enough to confirm it. */
static const struct evidence *confirm_once(struct dossier *dossier, const struct trace *trace,
                                           const struct verdict *like) {
    char *text = text_of(trace);
    const struct evidence *same = NULL;
    for_each (known, dossier->evidence)
        if (are_alike(known->symptom, symptom_of(like)) && strcmp(known->reproducer, text) == 0)
            same = known;
    return same ? same : confirm(dossier, trace, like->options);
}

static const struct trace *short_case_like(const struct dossier *dossier,
                                           const struct verdict *verdict) {
    for_each (short_case, dossier->short_cases)
        if (are_alike(short_case->symptom, symptom_of(verdict)))
            return &short_case->trace;
    return NULL;
}

/* The known reproducer stands in for a case that stays long, once the case itself has failed again.
 */
static const struct evidence *stand_in(struct dossier *dossier, const struct trace *trace,
                                       const struct verdict *verdict) {
    struct verdict again = examine_afresh(dossier, trace, verdict->options);
    verdict_destroy(&again);
    if (!again.fault.kind)
        return NULL;
    const struct evidence *evidence =
        confirm_once(dossier, short_case_like(dossier, verdict), verdict);
    return evidence ? evidence : confirm(dossier, trace, verdict->options);
}

const struct evidence *shrink_and_confirm(struct dossier *dossier, const struct trace *trace,
                                          const struct verdict *verdict) {
    const struct trace *known = short_case_like(dossier, verdict);
    size_t spent = dossier->machine->effort;
    bool nothing_is_shorter = verdict->fault.op == AT_START && known && !known->op_count;
    const struct evidence *evidence =
        nothing_is_shorter ? confirm_once(dossier, known, verdict) : NULL;
    if (evidence)
        return evidence;
    if (known && spent > EFFORT_WITH_SHRINKING)
        return stand_in(dossier, trace, verdict);
    enum shrink_effort effort = !known                               ? SHRINK_FULLY
                                : spent > EFFORT_WITH_FULL_SHRINKING ? SHRINK_BRIEFLY
                                                                     : SHRINK_ONCE;
    struct trace small = shrink(dossier->machine, trace, verdict, dossier->seed, effort);
    bool is_short = small.op_count <= SHORT_REPRODUCER, has_stand_in = !is_short && known;
    evidence =
        has_stand_in ? stand_in(dossier, trace, verdict) : confirm_once(dossier, &small, verdict);
    if (evidence && is_short && !known)
        PUSH(dossier->short_cases, (struct short_case){symptom_of(verdict), small});
    else
        trace_destroy(&small);
    return evidence || has_stand_in ? evidence : confirm(dossier, trace, verdict->options);
}

/* The case is shrunk only if its symptom does not already tell which finding it belongs to. */
void note_harm(struct dossier *dossier, const struct trace *trace, const struct verdict *verdict,
               unsigned harm) {
    size_t number = 0;
    bool is_unclear = false;
    for_each (known, dossier->evidence) {
        if (!are_alike(known->symptom, symptom_of(verdict)))
            continue;
        if ((dossier->findings.all[known->finding - 1].harm & harm) == harm)
            return;
        is_unclear |= number && number != known->finding;
        number = known->finding;
    }
    const struct evidence *evidence =
        !number || is_unclear ? shrink_and_confirm(dossier, trace, verdict) : NULL;
    if (evidence || number)
        dossier->findings.all[(evidence ? evidence->finding : number) - 1].harm |= harm;
}
