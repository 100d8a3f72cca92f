/* Marks one manager that has been built. */
#pragma once

#include "marks/entry.h"

/* `manager` is one of this tree's, or "" with a submission. Returns the entry. */
json_t *mark_manager(const struct grading *grading, const char *manager,
                     const struct submission *submission, enum policy policy);
