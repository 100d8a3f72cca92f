/* The figures of one run. docs/pmmlab.md says what each means. */
#pragma once

#include "core/free_blocks.h"
#include "core/free_space.h"
#include "core/regions.h"
#include "core/run.h"

struct first_failure {
    size_t step; /* from 1; 0 if nothing has failed */
    size_t op;
    uint64_t size;
    size_t free_pages, largest;
};

/* Samples free memory at even intervals, since many traces end with nearly everything freed. It
 * also notes the first request that fails. */
struct sampler {
    const struct trace *trace;
    bool aligned, skips_means;
    struct free_blocks (*ask)(size_t ops); /* what the manager holds by then; or NULL */
    size_t samples;
    double holes, largest_hole, unusable[LINUX_ORDERS]; /* sums */
    struct regions regions;
    struct {
        double samples, whole_frames, free_frames, moves, pinned_regions;
    } huge;                      /* sums, over every 100th operation of the second half */
    size_t left[EXERCISE_STEPS]; /* of its hole, for each request of an exercise that has spacers */
    size_t requests;
    struct first_failure first_failure;
    struct buffer remark; /* on the first request that failed only for want of alignment */
    struct observer next;
};

bool sampler_see(const struct lab *lab, void *sampler);

/* For a run that the sampler could not watch. */
void sampler_catch_up(struct sampler *sampler, const struct outcome *outcome);

struct figure {
    const char *key;
    double value;
    bool is_whole;
};

struct figures {
    struct figure all[24];
    size_t count;
    double unusable_index[LINUX_ORDERS];
};

/* Needs a finished run with its ledger. */
struct figures figures_of(const struct outcome *outcome, const struct sampler *sampler);
