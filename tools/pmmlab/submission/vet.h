/*
 * The compiler runs on the host, so it is kept from reading anything but the submission and the
 * kit. A file could otherwise include a solution, or print a teacher's files.
 */
#pragma once

#include "submission/submission.h"

/* Each returns NULL, or else why the file is refused. `listing` is what the compiler's
 * -H printed. */
char *objection_to_includes(const struct submission *submission, char *listing);
char *objection_to_assembly(const char *path);
