/* Runs managers for the report. */
#pragma once

#include "run/plan.h"

/* The page's Trace (tools/web/types.d.ts), with no runs yet. */
json_t *record_trace(const struct trace *trace);

/* The page's Run: the run's summary, and what is needed in order to draw it. */
json_t *record_run(const struct run_plan *plan, const struct trace *trace, struct error *error);

/* Of two recordings of one run, in different languages, adds each sentence that differs. */
void add_differing_sentences(json_t *dictionary, const json_t *recorded, const json_t *other);
