/* A manager's failures, grouped by their cause. */
#pragma once

#include <jansson.h>

#include "judge/machine.h"

struct findings {
    struct finding *all;
    size_t count;
};

/* A reproducer on which the manager has just failed. */
struct failure {
    const struct trace *trace;
    const struct verdict *verdict;
    const char *explanation, *reproducer; /* both as text */
};

/* Returns the number of its finding, which is an earlier one if the cause is the same. */
size_t findings_add(struct findings *findings, struct machine *machine, struct failure failure);

/* Notes that this finding has cost an item. */
void findings_charge(struct findings *findings, size_t number, const char *item, size_t points);

/* The JSON's "findings", with the one to fix first at the front. It takes them over. */
json_t *findings_finish(struct findings *findings);
