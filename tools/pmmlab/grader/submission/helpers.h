/* Where a name comes from that a student's file uses and does not define. */
#pragma once

#include "grader/submission/work.h"

bool is_in_the_kit(const char *name);

/* Whether our headers promise it too. The kit's other names give way to a student's. */
bool is_supplied(const char *name);

/* The .c file of the same work that defines it, the nearest to `served`; or NULL. If two files
 * could be meant, that is an obstacle. */
struct unit *helper_that_defines(struct work *work, const struct unit *served, const char *name,
                                 struct obstacle *obstacle);
