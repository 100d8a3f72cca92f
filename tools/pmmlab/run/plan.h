/* Running one manager on one trace, wherever it can run. */
#pragma once

#include <jansson.h>

#include "core/narration/narration.h"
#include "grader/judge/judge.h"
#include "view/view.h"

/* ---- plan.c: which manager to run, one of this tree's or a student's, and where ---- */

struct run_plan {
    const char *name;
    const struct manager_entry *entry; /* or else: */
    const struct submission *submission;
    enum policy policy;
    enum lab_heap heap;
    bool has_caches;
    bool judged;                   /* by the referee, inside QEMU */
    const struct qemu_setup *qemu; /* how to boot for a run that is not judged; NULL for the host */
};

struct run_plan plan_for_manager(const struct manager_entry *entry);
struct run_plan plan_for_submission(const char *path, struct build_options options,
                                    struct error *error);

/* Who follows a run. Any of them may be missing. */
struct audience {
    struct observer observer;  /* sees nothing of a run inside QEMU that has kmalloc or compact */
    struct narrator *narrator; /* is started before the run */
    struct printed_text **printed; /* is filled in before the observer is called */
};

#define NO_AUDIENCE ((struct audience){0})

struct run_result run_as_planned(const struct run_plan *plan, const struct trace *trace,
                                 struct audience audience, bool with_placements,
                                 struct error *error);

/* For a plan that is judged. */
struct machine machine_for(const struct run_plan *plan, struct error *error);

/* Reports each result's "error" on stderr, and returns the others. An error that is the manager's
 * own fault sets `fell_short`. */
json_t *finished_runs(const json_t *results, bool *fell_short);

/* How wide its name is in a table, with the heap's if the trace needs one. */
size_t label_width_of(const struct run_plan *plan, const struct trace *trace);

/* ---- smallest.c: how much memory a manager needs for a trace ---- */

enum { LARGEST_ARENA_MULTIPLE = 16 };

/* The trace's peak in frames, which no arena can be smaller than. */
size_t peak_frames(const struct trace *trace);

/*
 * The smallest single range in which no request fails, or 0 if there is none up to
 * LARGEST_ARENA_MULTIPLE times the peak. Success is not monotonic in the size, so this scans
 * upwards from the peak, `step` frames at a time.
 */
size_t smallest_arena(const struct manager_entry *entry, const struct trace *trace,
                      enum lab_heap heap, size_t step);

/* ---- summary.c ---- */

/* Needs a finished run with its ledger. */
struct run_result summarise(const struct outcome *outcome, const struct sampler *sampler,
                            bool with_placements);

/* Those of a manager that could not be asked stay unknown, unless it `is_trusted` to hold what the
 * ledger says. */
void add_free_blocks(struct run_result *result, struct free_blocks held,
                     const struct outcome *outcome, const struct trace *trace, bool is_trusted,
                     bool runs_here);
