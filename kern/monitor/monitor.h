/* The monitor: a prompt at which memory can be allocated and looked at. */
#pragma once

#include "pmm.h"

/* The kernel's prompt. Returns when the user quits. */
void monitor(const struct pmm_manager *manager);
