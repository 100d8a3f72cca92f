/* Runs a trace in a QEMU that counts instructions, and averages the counts. */
#include "bench/bench.h"

struct guest counting_guest(const char *kernel, struct error *error) {
    return (struct guest){
        .setup = {.kernel = kernel ? kernel : server_kernel(false), .counting = true},
        .error = error};
}

static struct cost tally(const struct trace *trace, const struct outcome *outcome,
                         const bool *marks) {
    struct cost cost = {0};
    double allocs = 0, frees = 0, marked = 0;
    for (size_t i = 0; i < outcome->done; i++) {
        const struct op *op = &trace->ops[i];
        const struct result *result = &outcome->results[i];
        cost.peak_pages = MAX(cost.peak_pages, outcome->initial_free_pages - result->free_pages);
        cost.any_call += (double)result->instructions / (double)outcome->done;
        if (i < trace->counted_from || op->kind == OP_COMPACT || op->size == 0 ||
            (!op_allocates(op) && result->where < 0))
            continue;
        *(op_allocates(op) ? &cost.alloc : &cost.free) += result->instructions;
        ++*(op_allocates(op) ? &allocs : &frees);
        if (marks && marks[i]) {
            cost.marked += result->instructions;
            marked++;
        }
        cost.failed += result->where < 0;
        cost.worst = MAX(cost.worst, result->instructions);
    }
    cost.alloc /= MAX(allocs, 1);
    cost.free /= MAX(frees, 1);
    cost.marked /= MAX(marked, 1);
    return cost;
}

struct cost measure(struct guest *guest, const char *manager, const struct trace *trace,
                    struct run_settings settings, const bool *marks) {
    if (trace->has_compact || has_exercise_rules(trace)) /* these need the guards' records */
        settings.flags &= ~(unsigned)(LAB_DIRECT | LAB_TRUST);
    bool direct = settings.flags & LAB_DIRECT;
    settings.flags |= LAB_SKIP_ZERO;
    struct outcome outcome = guest_run(guest, manager, trace, settings);
    if (guest->calibration != CALIBRATION_INSTRUCTIONS)
        set_error(
            guest->error,
            "this QEMU counts %zu instructions for a loop of %d, so it cannot be used to measure",
            guest->calibration, CALIBRATION_INSTRUCTIONS);
    struct cost cost = tally(trace, &outcome, marks);
    if (direct && !trace->has_bytes) /* the cost of wrong answers means nothing */
        snprintf(cost.error, sizeof(cost.error), "%s",
                 referee(&safety_rules, trace, &outcome, NULL).detail);
    else
        snprintf(cost.error, sizeof(cost.error), "%s", outcome.failure);
    outcome_destroy(&outcome);
    return cost;
}
