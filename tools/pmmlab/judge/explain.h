/* What a student reads about a fault. */
#pragma once

#include "judge/machine.h"

/* The rule, what was expected and what happened, a picture, and the source line if there is one. */
char *explain(const struct machine *machine, const struct trace *trace,
              const struct verdict *verdict);

/* The failure of a run, with its source line and the start of what the manager printed. */
char *explain_crash(const struct machine *machine, const struct outcome *outcome);
