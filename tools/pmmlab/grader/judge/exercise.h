/* An exercise is all that differs between grading a fit, a buddy and a heap. exercises/ has them.
 */
#pragma once

#include <stdio.h>

#include "grader/judge/case_builder.h"
#include "grader/judge/machine.h"

enum item_cost {
    SHARES_THE_LIMIT, /* one bug can fail many such items, so the rubric may limit their cost */
    COSTS_IN_FULL,
    COSTS_IN_FULL_IF_ALONE, /* unless its bug fails an item of the first kind too */
};

/* One thing that can be graded. A rubric gives it its points. */
struct item {
    const char *name, *summary;
    unsigned seed; /* of its cases; a released item keeps its own */
    case_writer *write_case;
    size_t case_count;
    unsigned watch;            /* enum lab_flag */
    enum fault_kind own_fault; /* a minor fault that costs this item, and then no other */
    const char *own_finding;   /* the kind of finding that it is there to find, if it has one */
    unsigned only_faults;      /* FAULT_BIT of those that may fail it; 0 for any */
    enum item_cost cost;
    bool is_passed_by_doing_nothing;
    bool is_about_small_arenas; /* so its cases are never enlarged */
    bool is_about_self_links;   /* with it, the other items leave such list calls out */
};

/* What a fault does to a kernel on its first day. */
enum harm {
    FAILS_THE_SIMPLEST = 1, /* it cannot hand out a few blocks, and take them back */
    FAILS_IN_ORDINARY_USE = 2,
    HAS_THE_WRONG_POLICY = 4,
    CRASHES = 8,
    OVERLAPS = 16,
    ORDINARY_HARM = FAILS_IN_ORDINARY_USE | CRASHES | OVERLAPS,
};

/* Cases that stand for ordinary use. They earn no points; the rubric's rules refer to them. */
struct ordinary_work {
    case_writer *write_case;
    size_t case_count;
    size_t least_cases;   /* a harm counts if it shows in so many, and at least in one */
    unsigned shows;       /* enum harm */
    unsigned watch;       /* enum lab_flag */
    unsigned enforced;    /* FAULT_BIT of the minor faults that count here */
    unsigned only_faults; /* as for an item */
};

struct fault_words {
    const char *kind; /* as the JSON has it */
    const char *deed; /* what the call does wrong, such as "crashes" */
    const char *rule;
    const char *usual_cause;  /* or NULL */
    bool is_a_bug_of_its_own; /* never taken for one bug with another kind in the same call */
};

struct exercise {
    const char *noun;
    const struct interface *interface;
    const struct item *const *items; /* ends with NULL */
    const struct item *random_item;  /* the run's own seed gives it one more case */
    const struct ordinary_work *const *ordinary_work; /* ends with NULL */
    const struct judge *judge;
    const struct rules *safety;       /* only that memory stays sound */
    const struct fault_words *faults; /* indexed by enum fault_kind */

    unsigned flags; /* enum lab_flag, for every run */
    /* What is watched on a user's trace. A short one is also tried in the later ways. */
    unsigned ways_to_replay[4];
    size_t way_count;

    /* Learns what the rules leave to the submission. It may be NULL. */
    void (*prepare)(struct machine *machine, struct run_options options);
    /* Why this trace cannot be judged, or NULL. */
    const char *(*objection)(const struct trace *trace);
    /* For judge-large; it may be NULL. 0 if the submission starts on any arena, or on none.
     * Otherwise this is the size from which it starts, and `failing` receives a case on a smaller
     * one. */
    size_t (*least_pages)(struct machine *machine, struct run_options options,
                          struct trace *failing);
    struct diagnosis (*diagnose)(struct machine *machine, const struct trace *trace,
                                 const struct verdict *verdict);
    void (*illustrate)(FILE *file, const struct trace *trace, const struct verdict *verdict);
    const char *own_check;        /* what such a test is usually called */
    bool is_only_for_submissions; /* this tree's own managers cannot do it */
};

/* Whether a fault counts where only these may. */
static inline bool is_among(unsigned only_faults, enum fault_kind kind) {
    return kind != FAULT_NONE && (!only_faults || (only_faults & FAULT_BIT(kind)));
}
