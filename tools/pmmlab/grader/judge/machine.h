/* The machine puts traces to one manager inside QEMU, and takes the answers to the referee. */
#pragma once

#include "core/free_blocks.h"
#include "core/referee/referee.h"
#include "grader/submission/link.h"
#include "os/guest.h"

/* How long one call may take. Only FULL_LIMIT decides a verdict; the others just look for faults.
 */
enum call_limit { USUAL_LIMIT, FULL_LIMIT, SHORT_LIMIT };

enum { OPTIONAL_CALLS = LAB_BY_CALLOC | LAB_BY_REALLOC | LAB_WITH_NULL };

struct run_options {
    unsigned watch;      /* enum lab_flag */
    unsigned overlooked; /* FAULT_BIT of minor faults */
    unsigned observe;    /* enum observation_flag */
    uint64_t recorded_op;
    uint32_t skipped_line;
    enum call_limit limit;
    bool may_be_cut_short; /* if the manager is very slow */
    size_t least_pages;    /* no range of a derived trace may be smaller, if it is judged large */
    uint64_t largest;      /* the most bytes that a heap must serve, or 0 for any that fit */
};

/* Who is judged, and by which rules. */
struct subject {
    const struct submission *submission; /* or else: */
    const char *manager;                 /* one of this tree's */
    const struct exercise *exercise;
    enum policy policy;
};

struct machine {
    struct subject subject;
    struct guest guest;

    /* What the exercise has learnt about it. */
    size_t metadata;        /* frames of each range that it keeps for itself */
    unsigned needs;         /* enum observation_flag, for every run */
    unsigned missing_calls; /* of OPTIONAL_CALLS */
    uint64_t largest;       /* the most bytes that a heap's interface can be asked for, or 0 */
    const char *remark;     /* for the student, on how it is run; or NULL */
    const char *obstacle;   /* why no run of it can be judged, or NULL */

    size_t effort; /* roughly microseconds so far, but the same on every machine and every day */
    uint64_t instructions_spent;
    size_t cases_cut_short;
    bool has_hung_at_start; /* so later starts are not waited for as long */

    struct trace survey_trace; /* of the last arena that was surveyed */
    struct survey survey;
    bool survey_failed;
};

struct verdict {
    struct fault fault;
    struct outcome outcome;
    struct model before;
    struct run_options options; /* that it was reached with */
    unsigned allowance;         /* for one call, in millions of instructions */
    bool lost_the_machine;      /* it was powered off, or stopped answering */
};

/* If the host fails, that goes to `error`, and no later verdict has a fault. */
struct machine machine_open(struct subject subject, struct run_options options,
                            struct error *error);
void machine_close(struct machine *machine);

/* Replaces QEMU, which a faulty manager may have damaged, and forgets the survey. */
void machine_start_afresh(struct machine *machine);

bool rounds_up(const struct machine *machine);

/* The stricter of the two limits on a heap's sizes, or 0. */
uint64_t largest_size(const struct machine *machine, struct run_options options);

/* Why the referee cannot judge this trace, or NULL. */
const char *objection_to_judging(const struct machine *machine, const struct trace *trace);

/* A run that nobody judges. */
struct outcome machine_run(struct machine *machine, const struct trace *trace,
                           struct run_options options);

/* Fills in `survey` for the trace's arena. */
void machine_survey(struct machine *machine, const struct trace *arena, struct run_options options);

struct verdict examine(struct machine *machine, const struct trace *trace,
                       struct run_options options);
void verdict_destroy(struct verdict *verdict);

/* The same, for a caller that needs only the fault. */
struct fault fault_on(struct machine *machine, const struct trace *trace,
                      struct run_options options);

/* As pmmlab replay judges a user's trace: by every rule, and with the full limit. */
struct verdict examine_as_replayed(struct machine *machine, const struct trace *trace);

static inline struct run_options watching(struct run_options options, unsigned watch) {
    options.watch = watch;
    return options;
}

static inline struct run_options limited_to(struct run_options options, enum call_limit limit) {
    options.limit = limit;
    return options;
}

static inline struct run_options with_self_links(struct run_options options) {
    options.observe &= ~SKIP_SELF_LINKS;
    return limited_to(options, USUAL_LIMIT);
}

static inline bool has_skipped_a_self_link(const struct verdict *verdict) {
    return verdict->outcome.seen->self_link.kind && (verdict->options.observe & SKIP_SELF_LINKS);
}

static inline bool has_linked_itself(const struct verdict *verdict) {
    return verdict->outcome.seen->self_link.kind && !(verdict->options.observe & SKIP_SELF_LINKS);
}

/* Failures that have the same symptom may stand for each other. */
struct symptom {
    enum fault_kind kind;
    uint32_t assertion; /* its line; two assertions are two bugs until shown otherwise */
    const char *deed;
    unsigned optional_calls; /* with which the same trace means other calls */
    bool skips_self_links;
};

struct symptom symptom_of(const struct verdict *verdict);
bool are_alike(struct symptom one, struct symptom other);
