/* Making a failing trace short enough to read. */
#pragma once

#include "grader/judge/machine.h"

enum { SHORT_REPRODUCER = 12 };

/* Only SHRINK_FULLY looks for another way to the fault when the trace stays long. */
enum shrink_effort { SHRINK_FULLY, SHRINK_ONCE, SHRINK_BRIEFLY };

/* A smaller trace on which the manager shows the same symptom. */
struct trace shrink(struct machine *machine, const struct trace *failing,
                    const struct verdict *verdict, uint64_t seed, enum shrink_effort effort);
