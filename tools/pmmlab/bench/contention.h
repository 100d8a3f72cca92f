/* bench --harts: how often cache lines move between harts. docs/performance.md has the method. */
#pragma once

#include <jansson.h>

#include "os/base.h"

#include "defs.h"

enum { MOST_VIRTUAL_HARTS = 64, CONTENTION_FRAMES = 65536 };

/* The allocators' come first, and then those that check the measure. It ends with NULL. */
extern const char *const contention_workloads[];
enum { USUAL_WORKLOADS = 3, ALLOCATING_WORKLOADS = 5 };

struct contention_run {
    const char *manager, *workload;
    size_t harts, frames;
    bool uses_slub, has_caches, is_audited;
};

/* Adds "harts", "cache", "transfers" and "hottest". Ends the program if they cannot be counted. */
void add_contention(json_t *result, struct contention_run run, struct error *error);

void print_contention_table(const json_t *results);
