/* A run of a trace: how it is made, and what came of it. */
#pragma once

#include "core/trace/trace.h"

struct run_settings {
    enum lab_heap heap;
    unsigned flags;         /* enum lab_flag */
    unsigned call_limit_ms; /* for one call in QEMU; 0 turns the kernel's watchdog off */
};

struct outcome {
    bool started;
    size_t initial_free_pages;
    size_t done; /* operations finished, each with a result */
    struct result *results;
    int64_t spoiled_frame;

    char failure[256]; /* empty unless it ended in a panic, a trap or an endless loop */
    uint64_t failure_pc, failure_caller;
    char output[2048];

    uint8_t *ledger; /* as at the end; NULL if the run bypassed the guards that keep it */
};

void outcome_destroy(struct outcome *outcome);

/* The free count just before an operation, or at the end for `done`. */
static inline size_t free_pages_before(const struct outcome *outcome, size_t op) {
    return op ? outcome->results[op - 1].free_pages : outcome->initial_free_pages;
}

struct job job_for(const struct trace *trace, struct run_settings settings);

/* "FILE:LINE: cause", for a run that failed. */
char *describe_failure(const struct trace *trace, const struct outcome *outcome);
