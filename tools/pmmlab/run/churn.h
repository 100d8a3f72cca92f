/* Long workloads that age memory, to see whether a manager keeps regions of 2 MiB whole. */
#pragma once

#include "run/workloads.h"

/* Each is a workload's `build`. docs/performance.md defines them. */
void churn_one_by_one(struct trace *trace, const struct workload *workload,
                      struct workload_settings settings);
void churn_in_batches(struct trace *trace, const struct workload *workload,
                      struct workload_settings settings);
void churn_with_pinned(struct trace *trace, const struct workload *workload,
                       struct workload_settings settings);
