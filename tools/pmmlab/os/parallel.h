/* Tasks run in processes, not threads: managers keep global state, and one may crash. */
#pragma once

#include <jansson.h>

#include "os/base.h"

extern size_t parallel_jobs; /* 0 for one per processor */

/* It returns an object or an array, or else a string that says why it could not. */
typedef json_t *parallel_task(size_t index, void *context);

/* Returns an array of what each task returned. A task that crashed or could not start has a string
 * too. */
json_t *run_in_parallel(const char *label, size_t count, parallel_task *task, void *context);

/* The same, for a caller that makes each task's input just in time and deals with each result as it
 * comes. `prepare` and `receive` run in this process. */
struct batch {
    const char *label;
    size_t count;
    void (*prepare)(size_t index, void *context); /* or NULL */
    parallel_task *task;
    void *context;
    void (*receive)(size_t index, json_t *result, void *receiver); /* it takes the result over */
    void *receiver;
};

void run_batch(const struct batch *batch);

/* The same for one task, with no other beside it. */
json_t *run_alone(size_t index, parallel_task *task, void *context);

/* Like run_in_parallel(), but a task that gave up is an error. */
json_t *run_all_in_parallel(const char *label, size_t count, parallel_task *task, void *context,
                            struct error *error);
