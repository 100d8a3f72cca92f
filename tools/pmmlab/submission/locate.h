/* Finding the file to grade. */
#pragma once

#include "submission/submission.h"

/* Sets `file` from `given`, which may be a lab folder; otherwise sets `state` and `error`. */
void locate_manager(struct submission *submission);
