/* Testing the textbooks' claims. */
#pragma once

#include <jansson.h>
#include <stdio.h>

#include "core/trace/trace.h"
#include "os/base.h"

/* ---- statistics.c: the statistics behind the claims' verdicts ---- */

struct estimate {
    double mean;      /* geometric */
    double low, high; /* its 95% confidence interval, by Student's t on the logarithms */
    double least, most;
};

/* Needs at least two ratios, all positive. */
struct estimate estimate_ratio(const double *ratios, size_t count);

/* ---- sample.c ---- */

/* One workload, and everything that the claims need to know about each manager on it. */

/* A group is the real recordings, or one kind of generated sizes. */
enum { GROUP_COUNT = 6, REAL_GROUP = 0 };
extern const char *const group_names[GROUP_COUNT];

/* Returns an array with an object for each workload: its "group", and a number at each
 * "MANAGER METRIC". Generated groups have `seeds` workloads for each lifetime. */
json_t *take_samples(size_t seeds, struct error *error);

/* ---- regions_claim.c ---- */

/* The one claim that is our own: that buddy_huge keeps regions whole. */

/* Runs its workloads, and writes its section of the page. */
void write_regions_claim(FILE *page, struct error *error);

/* ---- claims.c: judging the textbooks' claims ---- */

/* The manual's page, in Markdown. Every verdict on it is computed from the samples. */
char *judge_claims(const json_t *samples, size_t seeds, struct error *error);
