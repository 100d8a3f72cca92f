/* Which manager to run, one of this tree's or a student's, and where. */
#pragma once

#include <jansson.h>

#include "core/narration/narrator.h"
#include "grader/judge/machine.h"
#include "managers.h"
#include "os/on_host.h"
#include "os/qemu.h"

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

/*
 * Returns the run's summary (summary.h). A judged run that broke a rule also has "fault", with
 * "step" and "explanation". A run that ended early has only "manager" and "error", and "unsuitable"
 * if that was no fault of the manager's.
 *
 * The observer sees nothing of a run inside QEMU that has kmalloc or compact.
 */
json_t *run_as_planned(const struct run_plan *plan, const struct trace *trace,
                       struct observer observer, bool with_placements, struct error *error);

/* For a plan that is judged. */
struct machine machine_for(const struct run_plan *plan, struct error *error);

/* Starts a narrator for the next run_as_planned(). It may ask the manager what it holds. */
void narrate_plan(struct narrator *narrator, const struct run_plan *plan,
                  const struct trace *trace);

/* Reports each result's "error" on stderr, and returns the others. An error that is the manager's
 * own fault sets `fell_short`. */
json_t *finished_runs(const json_t *results, bool *fell_short);

/* How wide its name is in a table, with the heap's if the trace needs one. */
size_t label_width_of(const struct run_plan *plan, const struct trace *trace);

/* For an observer: what the manager of the run has printed (view/printed.h), or NULL. */
const json_t *printed_in_this_run(void);
