/* The first stages in one call, for a command that runs a submission and does not grade it. */
#pragma once

#include "grader/submission/link.h"

/* It is an error unless exactly one thing is meant, and that can be run. */
struct submission submission_require(const char *path, struct build_options options,
                                     struct error *error);

bool submission_save_kernel(const struct submission *submission, const char *path,
                            struct error *error);
