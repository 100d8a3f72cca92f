/* Everything in a student's work that could be the exercise. */
#pragma once

#include "grader/submission/interface.h"
#include "grader/submission/work.h"

struct candidate {
    const struct work_file *file;
    struct entries entries;
    struct unit *unit; /* NULL if an identical file was compiled in its place */
    bool is_chosen_by_pmm_c;
};

struct candidates {
    struct candidate *all;
    size_t count;
    bool are_too_many; /* the search stopped */
};

struct candidates find_candidates(struct work *work, const struct build_options *options);

static inline bool are_identical(const struct candidate *one, const struct candidate *other) {
    return one->file->fingerprint == other->file->fingerprint &&
           strcmp(one->entries.title, other->entries.title) == 0;
}
