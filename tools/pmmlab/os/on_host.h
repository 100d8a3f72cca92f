/* Runs a trace inside pmmlab, and survives a manager that crashes or loops. */
#pragma once

#include "core/free_blocks.h"
#include "core/run.h"

/* The outcome is FAILURE_OF_HOST if this computer has too little memory for it. */
struct outcome run_on_host(const struct pmm_manager *manager, const struct trace *trace,
                           struct run_settings settings, struct observer observer);

/* Those of the manager that is running, or has just run. A copy of this process is drained. */
struct free_blocks free_blocks_on_host(void);
