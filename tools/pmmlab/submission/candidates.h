/* The managers in a folder. */
#pragma once

#include "submission/submission.h"

struct candidate {
    char *path, *symbol;
    const char *within; /* the part of the path below the folder */
    enum policy policy;
};

struct candidates {
    struct candidate *found;
    size_t count;
    const char *limit; /* one that kept the search from seeing everything, or NULL */
    bool has_archives; /* they were not looked into */
};

/* Heaps if that is the policy asked for, and otherwise page managers. */
struct candidates find_candidates(const char *folder, const struct build_options *options);
