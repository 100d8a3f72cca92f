/* The machine puts traces to one manager inside QEMU, and takes the answers to the referee. */
#pragma once

#include "core/free_blocks.h"
#include "core/referee/referee.h"
#include "os/guest.h"
#include "submission/submission.h"

/* How long one call may take. Only FULL_LIMIT decides a verdict; the others just look for
 * faults. */
enum call_limit { FULL_LIMIT, USUAL_LIMIT, SHORT_LIMIT };

struct machine {
    struct guest guest;
    const char *manager;                 /* one of this tree's, or "" */
    const struct submission *submission; /* or else this */
    struct rules rules;
    enum call_limit call_limit;
    bool has_hung_at_start; /* so later starts are not waited for as long */
    struct observation_request request;
    unsigned watch; /* the LAB_WATCH flags; for a heap, LAB_BY_CALLOC or LAB_BY_REALLOC */
    size_t
        least_pages; /* no range of a reproducer may be smaller, if the manager is judged large */
    size_t effort;   /* roughly microseconds so far, but the same on every machine and every day */

    bool may_cut_cases_short;
    uint64_t instructions_spent;
    size_t cases_cut_short;

    struct trace survey_trace; /* of the last arena that was surveyed */
    struct survey survey;
    bool survey_failed;
};

struct verdict {
    struct fault fault;
    struct outcome outcome;
    struct model before;
    bool lost_the_machine; /* it was powered off, or stopped answering */
    unsigned flags;        /* of the run: enum lab_flag */
    unsigned allowance;    /* for one call, in millions of instructions */
};

/* Learns what the rules leave to the manager: whether it rounds, and what it keeps for itself. */
struct machine machine_open(const char *manager, const struct submission *submission,
                            enum policy policy, unsigned observation_flags);
void machine_close(struct machine *machine);

/* Why the referee cannot judge this trace, or NULL. */
const char *machine_objection(const struct machine *machine, const struct trace *trace);

struct verdict examine(struct machine *machine, const struct trace *trace);
void verdict_destroy(struct verdict *verdict);

/* The same, for a caller that needs only the fault. */
struct fault fault_on(struct machine *machine, const struct trace *trace);

/* Replaces the machine, which a faulty manager may have damaged, and forgets the survey. */
void machine_start_afresh(struct machine *machine);

/* Runs the manager's own check() on an arena like ucore's. */
struct outcome machine_run_own_check(struct machine *machine);

/* What a page manager can hand out once it has run the trace. */
struct free_blocks machine_free_blocks(struct machine *machine, const struct trace *trace);
