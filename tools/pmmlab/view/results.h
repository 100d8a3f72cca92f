/* The summaries of runs (run/summary.h) as text and CSV. */
#pragma once

#include <jansson.h>

#include "core/trace/trace.h"

void print_trace_heading(const struct trace *trace);

/* "@101", "hole 2 @101", "hole 2", "byte 64" or "failed". */
char *describe_placement(const struct trace *trace, size_t block, int64_t where);

/* Everything: the heading, "placements" for an exercise, each "map", and the figures. */
void print_results(const struct trace *trace, const json_t *results, const char *map_moment);

/* The explanation of each result that has a "fault". Returns whether any has. */
bool print_faults(const json_t *results, FILE *file);

/* The answer first, and no statistics. It is for a short trace without kmalloc. */
void print_answer_to_exercise(const struct trace *trace, const json_t *results,
                              bool are_all_wanted);
