/* How much a manager's faults matter: whether a kernel would meet them on its first day. */
#pragma once

#include "judge/exercise.h"

/* Returns enum harm. */
unsigned measure_harm(struct machine *machine, struct run_options options);
