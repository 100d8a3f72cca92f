/* What make's settings, such as PMM=buddy, change in a boot. They arrive in the device tree. */
#pragma once

#include "pmm.h"

/* The manager that PMM= names, or else `otherwise`. */
const struct pmm_manager *manager_asked_for(const struct pmm_manager *otherwise);

/* Sets aside memory for `pages`, and for the index of each manager that will run. */
void page_array_init(void);

/* The chosen manager's check(), or with CHECKS=all every check. They leave memory in no useful
 * state. */
void run_checks(void);

/* Stops auditing an unchanged manager of ours, and with CACHE=1 starts the harts' caches. */
void pmm_tune(void);

/* For kmalloc_init(). */
unsigned heap_flags(void);
