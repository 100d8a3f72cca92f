/* Tries larger and larger arenas until a trace fits. */
#include "run/plan.h"

size_t peak_frames(const struct trace *trace) {
    size_t peak = MAX(trace_peak(trace, false), ROUNDUP(trace_peak(trace, true), PGSIZE) / PGSIZE);
    return MAX(peak, 1);
}

static bool until_a_failure(const struct lab *lab, void *failed) {
    size_t done = lab->job->done;
    const struct op *op = done ? &lab->ops[done - 1] : NULL;
    *(bool *)failed = op && op_allocates(op) && op->size && lab->results[done - 1].where < 0;
    return !*(bool *)failed;
}

/* A tree twin takes the same frames as its list, and much sooner. */
static const struct pmm_manager *fastest_twin(const struct manager_entry *entry) {
    const struct manager_entry *twin = find_manager(format("%s_tree", entry->name));
    return (twin ? twin : entry)->manager;
}

size_t smallest_arena(const struct manager_entry *entry, const struct trace *trace,
                      enum lab_heap heap, size_t step) {
    const struct pmm_manager *manager = fastest_twin(entry);
    size_t peak = peak_frames(trace), last = MIN(peak * LARGEST_ARENA_MULTIPLE, MOST_FRAMES);
    struct frame_range range = {0, peak};
    struct trace resized = *trace;
    resized.ranges = &range;
    resized.range_count = 1;
    for (; range.count <= last; range.count += step) {
        bool failed = false;
        resized.span = resized.pages = range.count;
        struct outcome outcome = run_on_host(manager, &resized, (struct run_settings){.heap = heap},
                                             (struct observer){until_a_failure, &failed});
        require_memory(outcome.failure_kind != FAILURE_OF_HOST);
        outcome_destroy(&outcome);
        if (!failed)
            return *outcome.failure ? 0 : range.count;
    }
    return 0;
}
