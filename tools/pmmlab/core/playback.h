/* Shows here what a manager did elsewhere, such as inside QEMU. */
#pragma once

#include "core/run.h"

/* Repeats the first `steps` recorded answers, for the observer to see. There are no events, because
 * the manager itself does not run. The trace must have neither kmalloc nor compact. */
struct outcome play_back(const struct outcome *recorded, size_t steps, const struct trace *trace,
                         struct observer observer);
