/* The headers that a submission includes. */
#pragma once

#include "os/submission/submission.h"

/* Where the student's own headers go, within the scratch directory. It is two levels deep, as in
 * ucore, so that <../sync/sync.h> stays inside. */
#define OWN_HEADERS "own/kern/mm"

/* Gives every header that the code names and the kit lacks a place in the scratch directory: a copy
 * of the student's, or else a stub. Returns the names of the stubs, separated by spaces. */
char *gather_headers(const struct submission *submission, const char *code);
