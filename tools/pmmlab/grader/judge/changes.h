/* What one call of a submission did to descriptors and lists, with the lines that did it. */
#pragma once

#include <stdio.h>

#include "grader/judge/machine.h"
#include "grader/submission/source_line.h"

struct changes {
    struct change *all;
    struct source_line *lines; /* of each */
    size_t count;
    unsigned flags_of_freed; /* if the call is a free: those that any of its pages had before */
};

/* Runs the trace again. `op` may be AT_START. This tree's own kernel records nothing. */
struct changes changes_made_by(struct machine *machine, const struct trace *trace, size_t op,
                               struct run_options options);
void changes_destroy(struct changes *changes);

/* The line of the last store to this frame's `ref` or `flags`. */
struct source_line line_that_changed(const struct changes *changes, size_t frame);

/* The first line that stored into these bytes of a heap's pages. */
struct source_line line_that_wrote(const struct changes *changes, struct frame_range bytes);

void write_changes(FILE *file, const struct changes *changes);
