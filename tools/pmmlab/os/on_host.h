/* Runs a trace inside pmmlab, and survives a manager that crashes or loops. */
#pragma once

#include "core/run.h"

/* Ends the program if memory runs out. */
struct outcome run_on_host(const struct pmm_manager *manager, const struct trace *trace,
                           enum lab_heap heap, struct observer observer);
