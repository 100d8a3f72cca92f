/* From a student's source to assembly code. */
#pragma once

#include "os/process.h"
#include "submission/headers.h"

#define SUBMISSION_ASSEMBLY "submission.s"

/* Compiles `text` in the first dialect that suits it, and sets `symbol` and `dialect`. Returns
 * false once it has set `error`. */
bool compile_submission(struct submission *submission, const struct headers *headers,
                        const char *text);

/* The start of what a program printed, or the limit that stopped it. */
char *words_of(struct program_result result);
