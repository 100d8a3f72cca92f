/* Recording runs, and writing the page that shows them. */
#pragma once

#include <jansson.h>

#include "run/plan.h"

/* ---- record.c: runs managers for the report ---- */

/* The page's Trace (tools/web/types.d.ts), with no runs yet. */
json_t *record_trace(const struct trace *trace);

/* The page's Run: the run's summary, and what is needed in order to draw it. */
json_t *record_run(const struct run_plan *plan, const struct trace *trace, struct error *error);

/* ---- page.c: the one page that is both the report and the playground ---- */

/* Writes one HTML file from the parts in tools/web. `data` is the PageData of types.d.ts there. */
void write_page(const char *output, const json_t *data, struct error *error);

char *base64_of(const void *bytes, size_t size);
