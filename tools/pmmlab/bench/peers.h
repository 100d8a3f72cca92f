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

/* Whole calls, with lock and guards, on the shipped recordings and three workloads. */
enum {
    WHOLE_CALL_WORKLOADS = 12,
    FIRST_FIT_TREE_ON_RECORDINGS = 200,
    BUDDY_HUGE_ON_RECORDINGS = 180
};

struct whole_call_figures {
    const char *name;
    double pair[WHOLE_CALL_WORKLOADS];
};

extern const struct whole_call_figures whole_call_peers[]; /* ends with a NULL name */

/* Both are 0 if there is none. */
double whole_call_figure(const struct whole_call_figures *figures, const char *workload);
double whole_call_target(const char *manager, const char *workload, bool has_caches,
                         bool is_audited);

bool is_a_page_recording(const char *workload);
