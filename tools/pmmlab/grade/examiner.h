/* The examiner puts traces to one manager inside QEMU, and takes the answers to the referee. */
#pragma once

#include "core/referee/referee.h"
#include "os/guest.h"
#include "os/submission/submission.h"

/* How long one call may take. Only FULL_PATIENCE decides a verdict; the others just look for
 * faults. */
enum patience { FULL_PATIENCE, USUAL_PATIENCE, SHORT_PATIENCE };

struct examiner {
    struct guest guest;
    const char *manager;                 /* one of this tree's, or "" */
    const struct submission *submission; /* or else this */
    struct rules rules;
    enum patience patience;
    size_t effort; /* roughly microseconds so far, but the same on every machine and every day */

    struct trace survey_trace; /* of the last arena that was surveyed */
    struct survey survey;
    bool survey_failed;
};

struct verdict {
    struct fault fault;
    struct outcome outcome;
    struct model before;
};

/* Learns what the rules leave to the manager: whether it rounds, and what it keeps for itself. */
struct examiner examiner_open(const char *manager, const struct submission *submission,
                              enum policy policy);
void examiner_close(struct examiner *examiner);

/* Why the referee cannot judge this trace, or NULL. */
const char *examiner_objection(const struct examiner *examiner, const struct trace *trace);

struct verdict examine(struct examiner *examiner, const struct trace *trace);
void verdict_destroy(struct verdict *verdict);

/* Replaces the machine, which a faulty manager may have damaged, and forgets the survey. */
void examiner_start_afresh(struct examiner *examiner);

/* Runs the manager's own check() on an arena like ucore's. */
struct outcome examiner_run_own_check(struct examiner *examiner);
