/* Runs a trace inside pmmlab, on the kernel's own manager sources. */
#pragma once

#include "core/outcome.h"

/* It is called before the first operation and after each, and returns false to end the run. */
struct observer {
    bool (*see)(const struct lab *lab, void *context);
    void *context;
};

#define NO_OBSERVER ((struct observer){0})

struct outcome run_on_host(const struct pmm_manager *manager, const struct trace *trace,
                           enum lab_heap heap, struct observer observer);

/* Acts out the first `steps` results that a manager gave elsewhere, so that they can be observed
 * here. The trace must have neither kmalloc nor compact. */
struct outcome play_back(const struct outcome *recorded, size_t steps, const struct trace *trace,
                         struct observer observer);
