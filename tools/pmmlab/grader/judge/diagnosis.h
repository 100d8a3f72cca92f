/* A fault's cause: what went wrong, in which call, and on which line. Each exercise finds its own.
 */
#pragma once

#include "grader/judge/culprit.h"
#include "grader/judge/exercise.h"
#include "grader/submission/source_line.h"

struct diagnosis {
    struct fault_words words;
    const char *call; /* the entry point */
    struct culprit culprit;
    struct source_line line; /* only if it is certain */
    const char *role;        /* the entry point's usual name, where students choose their own */
};

/* One sentence, as a new string. */
char *headline_of(const struct diagnosis *diagnosis);

/* A misuse of a list, such as "adds a list node after itself". */
struct fault_words words_for_misuse(enum misuse_kind kind);

struct fault_words words_for_crash(const struct outcome *outcome);

/* For a submission that was sound until this call. */
struct source_line line_of_crash(struct machine *machine, const struct trace *trace,
                                 const struct verdict *verdict);

/* The misuse of a list that causes the fault, or NULL. */
const struct misuse *misuse_to_blame(struct machine *machine, const struct trace *trace,
                                     const struct verdict *verdict);
