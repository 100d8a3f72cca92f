/* Traces in files. */
#pragma once

#include "core/trace/read.h"
#include "os/base.h"

/* These print the reader's notes. A path may also be "-", or the name of a shipped trace. */
struct trace trace_load(const char *path, struct read_options options, struct error *error);
struct trace trace_load_shipped(const char *name, struct read_options options, struct error *error);

void print_notes(const struct trace *trace);

/* The exercises come first, then the recordings. The array ends with NULL. */
char **shipped_trace_names(struct error *error);

/* In pmmlab's own format. */
void trace_write(const struct trace *trace, FILE *file);
