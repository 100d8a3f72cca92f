/* How much a manager's faults matter: whether a kernel would meet them on its first day. */
#pragma once

#include "judge/machine.h"

/* Ordinary use is a few small and middling requests, on an arena as large as ucore's. */
struct harm {
    bool fails_the_simplest; /* it cannot hand out a few blocks, and take them back */
    bool fails_in_ordinary_use;
    bool has_wrong_policy, crashes, overlaps;
};

struct harm measure_harm(struct machine *machine);

/* 0 if the manager starts on any arena, or on none. Otherwise it is sound on a large arena, and
 * this is the size from which it starts; `failing` then receives a case on a smaller one. */
size_t least_pages_to_start(struct machine *machine, struct trace *failing);
