/* From an address in a kernel to the line of source that a student should look at. Wherever
 * `submission` is NULL, this tree's own kernel is meant. */
#pragma once

#include "core/outcome.h"
#include "grader/submission/link.h"

struct source_line {
    const char *file; /* NULL if the place is in none of the manager's own files */
    size_t number;
};

static inline bool is_the_same_line(struct source_line a, struct source_line b) {
    return a.file && b.file && a.number == b.number && strcmp(a.file, b.file) == 0;
}

/* `addresses` has `count` pairs: an instruction, and the call that led to it. For each pair, this
 * gives the innermost line that is the manager's own. The array is new. */
struct source_line *lines_at(const struct submission *submission, const uint64_t *addresses,
                             size_t count);

/* The line of a trap or a panic, or else of the call that led there. */
struct source_line line_of_failure(const struct submission *submission,
                                   const struct outcome *outcome);

struct source_line line_of_place(const struct submission *submission,
                                 const struct source_place *place);

/* The loop that all the samples of a call lie in. */
struct source_line line_of_loop(const struct submission *submission,
                                const struct observations *seen);

/* The name by which the user knows a file of the submission. */
const char *shown_path_of(const struct submission *submission, const char *path);

/* "file.c:12: the text of that line" */
char *quote_line(struct source_line line);

/* The code of that line, without its comments. */
char *statement_on(struct source_line line);
