/* One step as a picture for a lab report: memory, and a buddy's tree or a heap's pages. */
#pragma once

#include "core/narration/narrator.h"

/* An observer. The caller starts the narrator, sets `step` and `title`, and frees `text`. */
struct svg_painter {
    struct narrator narrator;
    size_t step, steps_seen;
    const char *title;
    char *text; /* NULL if the run did not get that far */
};

bool svg_painter_see(const struct lab *lab, void *painter);
