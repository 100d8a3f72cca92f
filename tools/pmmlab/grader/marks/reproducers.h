/* Each finding's reproducer, whole, in a file of its own. */
#pragma once

#include "grader/marks/marks.h"

/* Writes finding-1.trace and so on, removes any further ones of an earlier run, and sets
 * `reproducer_folder`. */
void write_reproducers(struct marks *marks, const char *folder, struct error *error);

/* That of the finding with this number, from 1, as a new string; NULL if none was written. */
char *reproducer_path(const struct marks *marks, size_t number);
