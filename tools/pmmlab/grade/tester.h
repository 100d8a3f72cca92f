/* The tester puts traces to one manager inside QEMU, and takes the answers to the referee. */
#pragma once

#include "core/referee/referee.h"
#include "os/guest.h"
#include "os/submission/submission.h"

/* How long one call may take. Only FULL_LIMIT decides a verdict; the others just look for
 * faults. */
enum call_limit { FULL_LIMIT, USUAL_LIMIT, SHORT_LIMIT };

struct tester {
    struct guest guest;
    const char *manager;                 /* one of this tree's, or "" */
    const struct submission *submission; /* or else this */
    struct rules rules;
    enum call_limit call_limit;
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
struct tester tester_open(const char *manager, const struct submission *submission,
                          enum policy policy);
void tester_close(struct tester *tester);

/* Why the referee cannot judge this trace, or NULL. */
const char *tester_objection(const struct tester *tester, const struct trace *trace);

struct verdict examine(struct tester *tester, const struct trace *trace);
void verdict_destroy(struct verdict *verdict);

/* Replaces the machine, which a faulty manager may have damaged, and forgets the survey. */
void tester_start_afresh(struct tester *tester);

/* Runs the manager's own check() on an arena like ucore's. */
struct outcome tester_run_own_check(struct tester *tester);
