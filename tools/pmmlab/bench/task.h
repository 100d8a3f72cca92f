/* One manager on one workload, as bench measures it. */
#pragma once

#include "run/plan.h"
#include "run/workloads.h"

struct bench_task {
    struct run_plan plan; /* "slub" stands for kmalloc over its `entry` */
    const struct trace *trace;
    const struct workload *workload; /* that made the trace, or NULL */
    bool has_caches, is_audited;
    bool skips_a_list; /* the task is quadratic for a manager that walks a list */
};

/* One of bench's results. It has only "skipped" if the task was skipped. */
json_t *run_bench_task(const struct bench_task *task, struct error *error);
