/* Tasks run in processes, not threads: managers keep global state, and one may crash. */
#pragma once

#include <jansson.h>

#include "defs.h"

extern size_t parallel_jobs; /* 0 for one per processor */

/* It returns an object or an array. */
typedef json_t *parallel_task(size_t index, void *context);

/* Returns an array of what each task returned. A task that crashed, or called die(), has a string
 * there instead, which is the cause. */
json_t *run_in_parallel(const char *label, size_t count, parallel_task *task, void *context);

/* The same for one task, with no other beside it. */
json_t *run_alone(size_t index, parallel_task *task, void *context);

/* Like run_in_parallel(), but the first task that gave up ends the program. */
json_t *run_all_in_parallel(const char *label, size_t count, parallel_task *task, void *context);
