/* Reads a trace in any of the formats in docs/traces.md, which it tells apart by content. */
#pragma once

#include "core/trace/input.h"
#include "core/trace/trace.h"

struct read_options {
    size_t pages; /* replaces the file's arena, unless 0 */
    bool for_qemu, quiet;
};

/* False, with the cause in input->error, if the text is no valid trace. */
bool trace_parse(struct input *input, struct read_options options, struct trace *trace);

/* These end the program on an error. A path may also be "-", or the name of a shipped trace. */
struct trace trace_load(const char *path, struct read_options options);
struct trace trace_load_shipped(const char *name, struct read_options options);

/* The exercises come first, then the recordings. The array ends with NULL. */
char **shipped_trace_names(void);
