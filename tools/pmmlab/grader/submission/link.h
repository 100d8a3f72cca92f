/* A student's manager or heap, linked into a kernel that holds none of ours. */
#pragma once

#include "grader/submission/candidates.h"

struct submission {
    const char *file; /* as the user knows it */
    struct entries entries;
    enum policy policy;
    enum dialect dialect;
    struct source_file *sources; /* `file`, its headers, and then each helper with its headers */
    size_t source_count;
    const char
        *undefined_switch; /* a macro that it tests, and that its Makefile might have defined */
    const char *kernel;    /* NULL if there is an obstacle */
    struct obstacle obstacle;
    char *advice; /* warnings and remarks, or NULL */
};

struct submission link_candidate(struct work *work, const struct candidate *candidate,
                                 const struct build_options *options);
