/* Runs a trace inside this program, on the kernel's own manager sources. */
#pragma once

#include "core/outcome.h"

/* It is called before the first operation and after each, and returns false to end the run. */
struct observer {
    bool (*see)(const struct lab *lab, void *context);
    void *context;
};

#define NO_OBSERVER ((struct observer){0})

/* A run has three stages, so that a caller can catch a crash in the second and still have the
 * third. */
struct run {
    const struct pmm_manager *manager;
    const struct trace *trace;
    struct observer observer;
    struct job job;
    struct lab lab;
    struct frame_range window; /* empty if memory ran out */
};

void run_prepare(struct run *run, const struct pmm_manager *manager, const struct trace *trace,
                 enum lab_heap heap, struct observer observer);
void run_every_step(struct run *run);
struct outcome run_finish(struct run *run);
