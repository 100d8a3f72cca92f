/* Runs an exercise's ordinary work, and counts what goes wrong. */
#include "grader/judge/findings.h"

enum { KINDS_OF_HARM = 5 };

/* The safety rules look past a wrong refusal, to what happened after it. */
static unsigned harm_in(const struct machine *machine, const struct ordinary_work *work,
                        const struct trace *trace, const struct verdict *verdict) {
    enum fault_kind kind = verdict->fault.kind;
    if (!is_among(work->only_faults, kind))
        return 0;
    enum fault_kind worst =
        referee(machine->subject.exercise->safety, trace, &verdict->outcome, NULL).kind;
    bool overlaps = worst == FAULT_OVERLAP || worst == FAULT_OUTSIDE || worst == FAULT_SPOILED ||
                    worst == FAULT_RESERVED_DESCRIPTOR;
    /* The caller keeps only those that this work can show. */
    return FAILS_THE_SIMPLEST | FAILS_IN_ORDINARY_USE |
           (kind == FAULT_PLACEMENT ? HAS_THE_WRONG_POLICY : 0) |
           (worst == FAULT_CRASH ? CRASHES : 0) | (overlaps ? OVERLAPS : 0);
}

static unsigned harm_in_work(struct dossier *dossier, const struct ordinary_work *work,
                             struct run_options options) {
    unsigned harm = 0;
    struct machine *machine = dossier->machine;
    size_t cases_with[KINDS_OF_HARM] = {0};
    options.watch = work->watch;
    options.overlooked = MINOR_FAULTS & ~work->enforced;
    for (size_t index = 0; index < work->case_count; index++) {
        struct case_builder builder = {.trace = trace_new("ordinary use"),
                                       .seed = index,
                                       .largest = largest_size(machine, options, false)};
        work->write_case(&builder, index);
        struct trace trace = finish_case(&builder);
        struct verdict verdict = examine(machine, &trace, options);
        unsigned shown = harm_in(machine, work, &trace, &verdict) & work->shows, new_harm = 0;
        for (size_t kind = 0; kind < KINDS_OF_HARM; kind++)
            if ((shown >> kind & 1) && ++cases_with[kind] >= work->least_cases)
                new_harm |= (1U << kind) & ~harm;
        if (new_harm)
            note_harm(dossier, &trace, &verdict, new_harm);
        harm |= new_harm;
        if (verdict.outcome.failure_kind == FAILURE_LOOP)
            options.limit = SHORT_LIMIT; /* the next need not be waited for as long */
        verdict_destroy(&verdict);
        trace_destroy(&trace);
    }
    return harm;
}

unsigned measure_harm(struct dossier *dossier, struct run_options options) {
    unsigned harm = 0;
    const struct exercise *exercise = dossier->machine->subject.exercise;
    for (const struct ordinary_work *work = exercise->ordinary_work; work->write_case; work++) {
        if (!work->only_for || work->only_for == exercise)
            harm |= harm_in_work(dossier, work, options);
        if ((harm & FAILS_THE_SIMPLEST) && (harm & CRASHES)) /* so would all the rest */
            break;
    }
    return harm;
}
