/* From a reproducer that has just failed to a finding. */
#pragma once

#include "grader/judge/result.h"

struct failure {
    const struct trace *trace;
    const struct verdict *verdict;
    const char *explanation, *reproducer; /* both as text */
};

/* Those of one submission so far. It starts as {0}. */
struct findings {
    struct finding *all;
    struct trace *reproducers; /* of each */
    size_t count;
};

/* Returns the number of its finding, from 1. That is an earlier one if the cause is the same. */
size_t findings_add(struct findings *findings, struct machine *machine, struct failure failure);
