/* Shrinks failing cases, runs them again, and hands each new one to the findings. */
#include "judge/evidence.h"

#include "judge/explain.h"
#include "judge/shrink.h"
#include "os/base.h"
#include "os/trace_file.h"

/* A fault of a kind that was seen before is shrunk only briefly after the first, and not at all
 * after the second. */
enum { EFFORT_WITH_FULL_SHRINKING = 2500000, EFFORT_WITH_SHRINKING = 4000000 };

static char *text_of(const struct trace *trace) {
    struct text text;
    trace_write(trace, text_open(&text));
    return text_close(&text);
}

static const struct evidence *add_evidence(struct dossier *dossier, const struct trace *trace,
                                           const struct verdict *verdict) {
    struct evidence evidence = {text_of(trace), explain(dossier->machine, trace, verdict),
                                verdict->fault.kind, 0};
    struct failure failure = {trace, verdict, evidence.explanation, evidence.reproducer};
    evidence.finding = findings_add(&dossier->findings, dossier->machine, failure);
    PUSH(dossier->evidence, dossier->evidence_count, evidence);
    return &dossier->evidence[dossier->evidence_count - 1];
}

/* A fault counts only if it also shows on a fresh machine, as it will for the student. */
static struct verdict examine_afresh(struct dossier *dossier, const struct trace *trace) {
    struct machine *machine = dossier->machine;
    machine_start_afresh(machine);
    machine->call_limit = dossier->has_looped ? USUAL_LIMIT : FULL_LIMIT;
    struct verdict verdict = examine(machine, trace);
    machine->call_limit = USUAL_LIMIT;
    dossier->has_looped |= verdict.outcome.failure_kind == FAILURE_LOOP;
    return verdict;
}

const struct evidence *confirm(struct dossier *dossier, const struct trace *trace) {
    struct verdict verdict = examine_afresh(dossier, trace);
    const struct evidence *evidence =
        verdict.fault.kind ? add_evidence(dossier, trace, &verdict) : NULL;
    verdict_destroy(&verdict);
    return evidence;
}

static bool fails_afresh(struct dossier *dossier, const struct trace *trace) {
    struct verdict verdict = examine_afresh(dossier, trace);
    verdict_destroy(&verdict);
    return verdict.fault.kind != FAULT_NONE;
}

/* Many cases shrink to the same reproducer, and once is enough to confirm it. */
static const struct evidence *confirm_once(struct dossier *dossier, const struct trace *trace,
                                           enum fault_kind kind) {
    char *text = text_of(trace);
    const struct evidence *same = NULL;
    for (size_t i = 0; i < dossier->evidence_count; i++)
        if (dossier->evidence[i].kind == kind && strcmp(dossier->evidence[i].reproducer, text) == 0)
            same = &dossier->evidence[i];
    free(text);
    return same ? same : confirm(dossier, trace);
}

static enum shrink_effort effort_for(const struct dossier *dossier, enum fault_kind kind) {
    if (!dossier->known[kind].range_count)
        return SHRINK_FULLY;
    return dossier->machine->effort > EFFORT_WITH_FULL_SHRINKING ? SHRINK_BRIEFLY : SHRINK_ONCE;
}

/* The known reproducer stands in for a case that stays long, once the case itself has
 * failed again. */
static const struct evidence *stand_in(struct dossier *dossier, const struct trace *trace,
                                       enum fault_kind kind) {
    if (!fails_afresh(dossier, trace))
        return NULL;
    const struct evidence *evidence = confirm_once(dossier, &dossier->known[kind], kind);
    return evidence ? evidence : confirm(dossier, trace);
}

const struct evidence *shrink_and_confirm(struct dossier *dossier, const struct trace *trace,
                                          struct fault fault) {
    struct trace *known = &dossier->known[fault.kind];
    bool nothing_is_shorter = fault.op == AT_START && known->range_count && !known->op_count;
    const struct evidence *evidence =
        nothing_is_shorter ? confirm_once(dossier, known, fault.kind) : NULL;
    if (evidence)
        return evidence;
    if (known->range_count && dossier->machine->effort > EFFORT_WITH_SHRINKING)
        return stand_in(dossier, trace, fault.kind);
    struct trace small =
        shrink(dossier->machine, trace, fault.kind, dossier->seed, effort_for(dossier, fault.kind));
    bool is_short = small.op_count <= SHORT_REPRODUCER,
         has_stand_in = !is_short && known->range_count;
    evidence = has_stand_in ? stand_in(dossier, trace, fault.kind)
                            : confirm_once(dossier, &small, fault.kind);
    if (evidence && is_short && !known->range_count)
        *known = small;
    else
        trace_destroy(&small);
    return evidence || has_stand_in ? evidence : confirm(dossier, trace);
}

void forget_evidence(struct dossier *dossier) {
    for (size_t kind = 0; kind < LENGTH(dossier->known); kind++)
        trace_destroy(&dossier->known[kind]);
    for (size_t i = 0; i < dossier->evidence_count; i++) {
        free(dossier->evidence[i].reproducer);
        free(dossier->evidence[i].explanation);
    }
    free(dossier->evidence);
    dossier->evidence = NULL;
    dossier->evidence_count = 0;
}
