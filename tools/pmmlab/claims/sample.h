/* One workload, and everything that the claims need to know about each manager on it. */
#pragma once

#include <jansson.h>

#include "os/base.h"

#include "core/trace/trace.h"

/* A group is the real recordings, or one kind of generated sizes. */
enum { GROUP_COUNT = 6, REAL_GROUP = 0 };
extern const char *const group_names[GROUP_COUNT];

/* Returns an array with an object for each workload: its "group", and a number at each
 * "MANAGER METRIC". Generated groups have `seeds` workloads for each lifetime. */
json_t *take_samples(size_t seeds, struct error *error);
