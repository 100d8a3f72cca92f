/* Which of a work's candidates is the exercise. None is dropped without a reason that is shown. */
#pragma once

#include "grader/submission/candidates.h"

struct alternative {
    const struct candidate *candidate;
    const char *why; /* it was passed over, or why it may be meant too */
};

struct choice {
    /* Usually one, and the likeliest first. Where the evidence does not decide, each must be
     * graded. */
    struct alternative *contenders;
    size_t contender_count;
    struct alternative *passed_over; /* each has another text than those */
    size_t passed_over_count;
    size_t earlier_attempts; /* among them */

    struct obstacle obstacle; /* if there is no contender */
    char *hints;              /* for whoever runs pmmlab, or NULL */

    /* In pairs: what a teacher might say is meant. An entry may be "". */
    struct words offered_files, offered_entries;
};

struct choice choose(const struct work *work, const struct candidates *candidates,
                     const struct build_options *options);

bool shares_its_file(const struct candidates *candidates, const struct candidate *candidate);

/* Its path inside the work, with its manager's name if the file has several. */
char *candidate_in_words(const struct candidates *candidates, const struct candidate *candidate);
