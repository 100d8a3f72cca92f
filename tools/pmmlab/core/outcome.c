/* From a trace to a job for the engine, and from the finished job to an outcome. */
#include "core/run.h"

void outcome_destroy(struct outcome *outcome) {
    discard(outcome->results);
    discard(outcome->states);
    discard(outcome->seen);
    discard(outcome->output);
    discard(outcome->page_moves);
    outcome->results = NULL;
    outcome->states = NULL;
    outcome->seen = NULL;
    outcome->output = NULL;
    outcome->page_moves = NULL;
}

struct job job_for(const struct trace *trace, struct run_settings settings) {
    return (struct job){.span = trace->span,
                        .range_count = trace->range_count,
                        .op_count = trace->op_count,
                        .piece_count = trace->piece_count,
                        .used_count = trace->used_count,
                        .has_partitions = trace->has_partitions,
                        .has_rover = trace->has_rover,
                        .rover = trace->rover,
                        .heap = settings.heap,
                        .flags = settings.flags,
                        .spoiled_frame = NOWHERE};
}

void outcome_fail(struct outcome *outcome, enum failure_kind kind, const char *format, ...) {
    va_list args;
    va_start(args, format);
    vsnprintf(outcome->failure, sizeof(outcome->failure), format, args);
    va_end(args);
    outcome->failure_kind = kind;
}

void outcome_take_job(struct outcome *outcome, const struct job *job, size_t op_count,
                      const char *manager) {
    size_t done = job->done;
    outcome->started = job->started;
    outcome->is_drained = job->is_drained;
    outcome->initial_free_pages = job->initial_free_pages;
    outcome->done = MIN(done, op_count);
    outcome->spoiled_frame = job->spoiled_frame;
    outcome->object_damage = MIN(job->object_damage, STRAY_WRITE);
    outcome->damaged_bytes = job->damaged_bytes;
    outcome->wild_pointer = job->wild_pointer;
    outcome->has_repeated_it = job->has_repeated_it;
    outcome->spoiled_descriptor = job->spoiled_descriptor;
    if (job->refusal == LAB_PART_OF_A_BLOCK)
        outcome_fail(outcome, FAILURE_UNSUITABLE, _("frame %lld: %s frees whole blocks only"),
                     (long long)job->refused_frame, manager);
    else if (job->refusal == LAB_NOT_RESTARTABLE)
        outcome_fail(outcome, FAILURE_UNSUITABLE,
                     _("%s is not restartable, so it cannot be compacted"), manager);
}
