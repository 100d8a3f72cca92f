/* How much a manager's faults matter: whether a kernel would meet them on its first day. */
#pragma once

#include "grader/judge/evidence.h"

/* Returns enum harm. Each harm is also noted in a finding, which may be a new one. */
unsigned measure_harm(struct dossier *dossier, struct run_options options);
