#pragma once

#include "mailbox.h"

/* Runs pmmlab's jobs until it has no more. From here on the device tree may be overwritten. */
void lab_serve(struct mailbox *mailbox, const struct pmm_manager *(*manager_called)(const char *));
