/* Running a submission on an exercise's cases, and the result. */
#pragma once

#include <stdio.h>

#include "grader/submission/submission.h"
#include "os/machines.h"

/* ---- machine.c ---- */

/* The machine puts traces to one manager inside QEMU, and takes the answers to the referee. */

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
    uint64_t served;        /* the most that it serves soundly, up to 2,048; 0 for a page manager */
    struct frame_range *zone_ends;
    const char *remark;   /* for the student, on how it is run; or NULL */
    const char *obstacle; /* why no run of it can be judged, or NULL */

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

/* Ends QEMU, which a faulty manager may have damaged, and forgets the survey. Another run would
 * start a fresh one. */
void machine_stop(struct machine *machine);

bool rounds_up(const struct machine *machine);

/* The strictest limit on a heap's sizes, or 0. What it serves is one, unless size is the question.
 */
uint64_t largest_size(const struct machine *machine, struct run_options options,
                      bool is_about_size);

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

/* ---- case_builder.c ---- */

/* What a case is written with. No case depends on the manager's answers, so each is a plain trace.
 */

/* Students size their tables for ucore's 128 MiB, so no arena reaches beyond it. */
enum { LARGE_FIRST = 3143, LARGE_PAGES = DEFAULT_FRAMES - LARGE_FIRST };

struct case_builder {
    struct trace trace;
    uint64_t seed;
    size_t padding;   /* added to every range, for a manager that keeps its records there */
    bool takes_bytes; /* with kmalloc, instead of pages */
    uint64_t largest; /* more bytes become so many, unless it is 0 */
    bool has_audit;   /* it ends by taking back all of memory */
    uint32_t *live;
};

/* Writes the case of this number. The short ones come first. */
typedef void case_writer(struct case_builder *builder, size_t index);

struct trace finish_case(struct case_builder *builder);

/* A random number; both ends are included. */
size_t between(struct case_builder *builder, size_t low, size_t high);

/* Returns the frame after the range. */
size_t add_range(struct case_builder *builder, size_t first, size_t count);

uint32_t take(struct case_builder *builder, size_t n);
void release(struct case_builder *builder, uint32_t block);
void release_at_random(struct case_builder *builder, size_t count);

/* Allocates and frees at random, keeping about half of `most_live` blocks. */
void churn(struct case_builder *builder, size_t operations, size_t most_live, size_t largest);

/* Takes everything, largest first, which shows up whatever was lost or filed twice. */
void drain(struct case_builder *builder, size_t attempts);

void free_all_and_audit(struct case_builder *builder);

/* The same for a finished case whose arena has grown, with enough requests for the largest. */
void audit_again(struct trace *trace);

/* Frees blocks 0, 1 and 2, in one of their six orders. */
void release_three(struct case_builder *builder, size_t order);

/* ---- An exercise: all that differs between a fit, a buddy and a heap. See exercises/ ---- */

enum item_cost {
    SHARES_THE_LIMIT, /* one bug can fail many such items, so the rubric may limit their cost */
    COSTS_IN_FULL,
    COSTS_IN_FULL_IF_ALONE, /* unless its bug fails an item of the first kind too */
};

/* One thing that can be graded. A rubric gives it its points. */
struct item {
    const char *name, *summary;
    case_writer *write_case;
    size_t case_count;
    unsigned seed;             /* of its cases; a released item keeps its own */
    unsigned watch;            /* enum lab_flag */
    const char *own_finding;   /* the kind of finding that it is there to find, if it has one */
    enum fault_kind own_fault; /* a minor fault that costs this item, and then no other */
    unsigned only_faults;      /* FAULT_BIT of those that may fail it; 0 for any */
    enum item_cost cost;
    bool is_passed_by_doing_nothing;
    bool is_about_size;         /* so it asks a heap for more than that serves */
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
    size_t least_cases;              /* a harm counts if it shows in so many, and at least in one */
    unsigned shows;                  /* enum harm */
    unsigned watch;                  /* enum lab_flag */
    unsigned enforced;               /* FAULT_BIT of the minor faults that count here */
    unsigned only_faults;            /* as for an item */
    const struct exercise *only_for; /* or NULL */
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
    const struct item *items; /* of every exercise that takes the same files; ends with {0} */
    const char *lacks;        /* the name of one that this exercise leaves out */
    const char *random_item;  /* the run's own seed gives it one more case */
    const struct ordinary_work *ordinary_work; /* ends with {0} */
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

#define for_each_item(item, exercise)                                                              \
    for (const struct item *item = (exercise)->items; item->name; item++)                          \
        if (strcmp(item->name, (exercise)->lacks) != 0)

/* Whether a fault counts where only these may. */
static inline bool is_among(unsigned only_faults, enum fault_kind kind) {
    return kind != FAULT_NONE && (!only_faults || (only_faults & FAULT_BIT(kind)));
}

/* ---- A result: what was found out about one exercise. It has no points; marks/ gives those ----
 */

struct finding {
    const char *kind, *call; /* as the JSON has them; a fault of the build has no call */

    const char *cause; /* the findings that have the same are taken for one bug */
    const char *headline, *details;
    const char *in_general;       /* the headline, without names that only this student uses */
    const char *usual_cause;      /* or NULL */
    const char *file, *statement; /* each may be NULL */
    size_t line;                  /* 0 unless it is certain */
    const char *reproducer;
    size_t step;
    unsigned harm; /* enum harm: what ordinary use showed of it */
};

struct item_result {
    const struct item *item;
    const char *output; /* NULL if it passed */
    const char *reproducer;
    size_t finding; /* the number, from 1, of the one that failed it; or 0 */
};

/* Another candidate, whose text differs. */
struct passed_over {
    const char *file;
    const char *why;               /* it gave way; NULL if no reason tells whether it is meant */
    struct grading_result *result; /* if it was graded too */
};

struct grading_result {
    const char *path; /* as the user named it */
    enum policy policy;
    uint64_t seed;
    const char **defines;
    enum state state;
    const char *reason; /* why no item was tried, or NULL */
    bool is_refused;    /* an ERROR whose cause is the archive that was handed in, not the host */
    char *advice;       /* lines for the student, or NULL */
    char *hints;        /* lines about options, for whoever runs pmmlab; or NULL */

    char *unread; /* lines about the parts of the work that were not looked into, or NULL */
    const char **offered_files, **offered_entries; /* in pairs: what a teacher might say is meant */
    const char *teachers_note; /* in a class: how to get a mark where there is none; or NULL */

    const char *file, *manager, *headers; /* this tree's own managers have no `headers` */
    const char **sources;
    size_t attempts;
    const char *undefined_macro;
    bool is_unpacked;
    char *doubt; /* lines on why the mark may be wrong, or NULL */
    struct passed_over *passed_over;

    /* What pmmlab replay needs in order to build the same. Each may be NULL. */
    const char *file_option, *entry_option, *headers_option;

    struct item_result *items;
    struct finding *findings;
    unsigned harm;    /* enum harm */
    bool has_crashed; /* or looped, in any finding */
    size_t cases_cut_short;
    const char *own_check, *own_check_output; /* "passed", "failed" or "absent"; NULL if not run */
    const char *own_check_name;
};

static inline bool passes_every_item(const struct grading_result *result) {
    for_each (each, result->items)
        if (each->output)
            return false;
    return !result->reason;
}

/* ---- marking.c: tries the items of an exercise on one manager that has been built ---- */

struct marking_plan {
    const struct item **items; /* those that are wanted, of any exercise */
    uint64_t case_seed;
    uint64_t largest; /* the most bytes that a heap must serve, or 0 for any that fit */
    bool judges_large;
};

/* Fills in the result's items, findings and harm. Returns a reproducer of its first finding, or
 * else a trace with no range. */
struct trace judge_subject(struct subject subject, const struct marking_plan *plan,
                           struct grading_result *result, struct error *error);
