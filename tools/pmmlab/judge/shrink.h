/* Making a failing trace short enough to read. */
#pragma once

#include "judge/machine.h"

enum { SHORT_REPRODUCER = 12 };

/* Only SHRINK_FULLY looks for another way to the fault when the trace stays long. */
enum shrink_effort { SHRINK_FULLY, SHRINK_ONCE, SHRINK_BRIEFLY };

/* A smaller trace on which the manager commits the same kind of fault. */
struct trace shrink(struct machine *machine, const struct trace *failing, enum fault_kind kind,
                    struct run_options options, uint64_t seed, enum shrink_effort effort);
