/* Other allocators' figures, measured by the same method, and this project's targets. */
#pragma once

#include "defs.h"

struct figures {
    const char *name;
    double pair[2][6]; /* at each standard arena size, by workload; 0 where there is none */
    double worst;
};

extern const size_t standard_pages[2];
extern const struct figures peers[]; /* ends with a NULL name */

/* The peer that a manager is set against, and its targets. The targets may be NULL. */
const struct figures *peer_of(const char *manager);
const struct figures *targets_of(const char *manager);

/* 0 if there is no such figure. */
double figure_for(const struct figures *figures, const char *workload, size_t pages);
