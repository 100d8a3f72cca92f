/* What a submission printed, step by step. */
#pragma once

#include <jansson.h>

#include "core/outcome.h"

/* [{"step", "text"}], where step 0 is the start. The last text says so if some was dropped. */
json_t *printed_as_json(const struct trace *trace, const struct outcome *outcome);

/* Prints the text of one step, if it has any. */
void print_printed(const json_t *printed, size_t step);

/* Prints those from `first` on, each after the name of its step. */
void list_printed(const struct trace *trace, const json_t *printed, size_t first);
