/* The reasons for which one candidate gives way to another. */
#pragma once

#include "grader/submission/candidates.h"

enum weight {
    SETTLES_IT,       /* it tells which exercise a file is, so its time does not matter */
    TELLS_AN_ATTEMPT, /* these two are doubted if the file that gives way is the newer */
    IS_A_HABIT,
};

struct reason {
    bool (*gives_way)(const struct candidate *one, const struct candidate *other,
                      const struct build_options *options);
    const char *why;
    enum weight weight;
    bool holds_across_works; /* even between what may be two students' folders */
};

/* The strongest comes first. It ends with {0}. */
extern const struct reason reasons[];

bool is_older(const struct candidate *one, const struct candidate *other);
bool is_named_after(const struct candidate *candidate, enum policy policy);

/* False if their folders may be two students', as alice/lab2 and bob/lab2 are. */
bool are_of_one_work(const struct candidate *one, const struct candidate *other);
