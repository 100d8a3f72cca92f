/* Tasks run in processes, not threads: managers keep global state, and one may crash. */
#pragma once

#include <jansson.h>

#include "defs.h"

extern size_t parallel_jobs; /* 0 for one per processor */

/* Returns an array of what each task returned, with null for any that crashed or gave up. */
json_t *run_in_parallel(const char *label, size_t count,
                        json_t *(*task)(size_t index, void *context), void *context);

/* The same, but it ends the program if a task gave up, which will have said why. */
json_t *run_all_in_parallel(const char *label, size_t count,
                            json_t *(*task)(size_t index, void *context), void *context);
