/* From a failing reproducer to its cause: what went wrong, in which call, and on which line. */
#pragma once

#include "judge/culprit.h"
#include "submission/source_line.h"

struct diagnosis {
    const char *kind; /* as the JSON has it */
    const char *call; /* the manager's entry point */
    struct culprit culprit;
    struct source_line line; /* only if it is certain */
    char *headline;          /* one sentence */
};

struct diagnosis diagnose(struct machine *machine, const struct trace *trace,
                          const struct verdict *verdict);

/* What a misuse of a list does, such as "adds a list node after itself". */
const char *misuse_in_words(enum misuse_kind kind);
