/* Each runs one manager, and returns its summary with what the page needs in order to draw it. */
#pragma once

#include "run/plan.h"

/* For an exercise: "steps", with memory after each and the holes that were looked at. */
json_t *record_steps(const struct run_plan *plan, const struct trace *trace);

/* For a long trace: a "picture" of address over time, and samples of free memory. */
json_t *record_timeline(const struct run_plan *plan, const struct trace *trace);
