/* Gives the engine (tools/guest/lab) its memory, and steps it through a trace. */
#include "core/run.h"

#include "host.h"

void run_prepare(struct run *run, const struct pmm_manager *manager, const struct trace *trace,
                 enum lab_heap heap, struct observer observer) {
    size_t relocations = trace->has_compact ? trace->piece_count : 0;
    *run =
        (struct run){.manager = manager,
                     .trace = trace,
                     .observer = observer,
                     .job = job_for(trace, (struct run_settings){.heap = heap}),
                     .lab = {.job = &run->job,
                             .ranges = trace->ranges,
                             .used = trace->used,
                             .ops = trace->ops,
                             .results = allocate(trace->op_count + 1, sizeof(struct result)),
                             .pieces = allocate(trace->piece_count + 1, sizeof(struct piece)),
                             .relocations = allocate(relocations + 1, sizeof(struct relocation))}};
    run->window = host_install_ram(trace->span, trace->has_bytes);
    run->lab.origin = run->window.first;
}

void run_every_step(struct run *run) {
    if (run->window.count == 0)
        return;
    struct observer observer = run->observer;
    lab_start(&run->lab, run->manager, run->window);
    while ((!observer.see || observer.see(&run->lab, observer.context)) && lab_step(&run->lab)) {
    }
}

struct outcome run_finish(struct run *run) {
    size_t span = run->trace->span;
    struct outcome outcome = {.results = run->lab.results,
                              .states = run->window.count ? allocate(span, 1) : NULL};
    outcome_take_job(&outcome, &run->job, run->trace->op_count, run->manager->name);
    if (outcome.states)
        ledger_copy_states(outcome.states, (struct frame_range){0, span});
    else
        outcome_fail(&outcome, FAILURE_OF_HOST, _("out of memory for an arena of %zu frames"),
                     span);
    discard(run->lab.pieces);
    discard(run->lab.relocations);
    return outcome;
}
