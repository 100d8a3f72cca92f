/* What a student reads about a fault. */
#pragma once

#include "grader/judge/machine.h"
#include "grader/submission/source_line.h"

/* The rule, what was expected and what happened, a picture, and the source line if there is one. */
char *explain(const struct machine *machine, const struct trace *trace,
              const struct verdict *verdict);

/* The failure of a run, with its source line and the start of what the manager printed. */
char *explain_crash(const struct machine *machine, const struct outcome *outcome);

/* The line of a crash or an endless loop, which explain() quotes. */
struct source_line where_it_stopped(const struct machine *machine, const struct verdict *verdict);

/* The label, and then the line with its place. It writes nothing if there is no line. */
void write_quoted(FILE *file, const char *label, struct source_line line);
