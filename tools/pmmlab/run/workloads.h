/* Traces that are generated. */
#pragma once

#include "core/trace/trace.h"

/* ---- workloads.c ---- */

/* Seeded workloads. With the default settings, six of them are the benchmark's. */

enum lifetime { LIFETIME_RANDOM, LIFETIME_FIFO, LIFETIME_SKEWED, LIFETIME_COUNT };
extern const char *const lifetime_names[LIFETIME_COUNT];

struct workload_settings {
    uint64_t seed;
    size_t pages, load_percent;
    size_t rounds; /* 0 for the workload's own number */
    enum lifetime lifetime;
};

#define DEFAULT_WORKLOAD_SETTINGS                                                                  \
    ((struct workload_settings){1, DEFAULT_FRAMES, 50, 0, LIFETIME_RANDOM})

struct workload {
    const char *name, *summary;
    void (*build)(struct trace *trace, const struct workload *workload,
                  struct workload_settings settings);
    uint64_t (*draw_size)(uint64_t *seed);
    bool in_benchmark;
};

extern const struct workload workloads[]; /* ends with a NULL name */

const struct workload *find_workload(const char *name);
struct trace generate(const struct workload *workload, struct workload_settings settings);
uint64_t most_operations_of(const struct workload *workload, struct workload_settings settings);

/* ---- churn.c ---- */

/* Long workloads that age memory, to see whether a manager keeps regions of 2 MiB whole. */

/* Each is a workload's `build`. docs/performance.md defines them. */
void churn_one_by_one(struct trace *trace, const struct workload *workload,
                      struct workload_settings settings);
void churn_in_batches(struct trace *trace, const struct workload *workload,
                      struct workload_settings settings);
void churn_with_pinned(struct trace *trace, const struct workload *workload,
                       struct workload_settings settings);
