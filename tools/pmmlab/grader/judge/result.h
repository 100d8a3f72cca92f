/* What the grader found out about one exercise of one student. It has no points: marks/ gives
 * those. */
#pragma once

#include "grader/judge/exercise.h"

struct finding {
    const char *kind, *call; /* as the JSON has them; a fault of the build has no call */

    const char *cause; /* the findings that have the same are taken for one bug */
    const char *headline, *details;
    const char *in_general;       /* the headline, without names that only this student uses */
    const char *usual_cause;      /* or NULL */
    const char *file, *statement; /* each may be NULL */
    size_t line;                  /* 0 unless it is certain */
    const char *reproducer;
    size_t step;
    unsigned harm; /* enum harm: what ordinary use showed of it */
};

struct item_result {
    const struct item *item;
    const char *output; /* NULL if it passed */
    const char *reproducer;
    size_t finding; /* the number, from 1, of the one that failed it; or 0 */
};

/* Another candidate, whose text differs. */
struct passed_over {
    const char *file, *why;
    struct grading_result *result; /* if the evidence did not decide, so that it was graded too */
};

struct grading_result {
    const char *path; /* as the user named it */
    enum policy policy;
    uint64_t seed;
    struct words defines;
    enum state state;
    const char *reason; /* why no item was tried, or NULL */
    bool is_refused;    /* an ERROR whose cause is the archive that was handed in, not the host */
    char *advice;       /* lines for the student, or NULL */
    char *hints;        /* lines about options, for whoever runs pmmlab; or NULL */

    char *unread; /* lines about the parts of the work that were not looked into, or NULL */
    struct words offered_files, offered_entries; /* in pairs: what a teacher might say is meant */
    const char *teachers_note; /* in a class: how to get a mark where there is none; or NULL */

    const char *file, *manager, *headers; /* this tree's own managers have no `headers` */
    struct words sources;
    size_t attempts;
    const char *undefined_macro;
    bool is_unpacked;
    const char *doubt; /* why `file` may not be the one that is meant, or NULL */
    struct passed_over *passed_over;
    size_t passed_over_count;

    /* What pmmlab replay needs in order to build the same. Each may be NULL. */
    const char *file_option, *entry_option, *headers_option;

    struct item_result *items;
    size_t item_count;
    struct finding *findings;
    size_t finding_count;
    unsigned harm;    /* enum harm */
    bool has_crashed; /* or looped, in any finding */
    size_t cases_cut_short;
    const char *own_check, *own_check_output; /* "passed", "failed" or "absent"; NULL if not run */
    const char *own_check_name;
};

static inline bool passes_every_item(const struct grading_result *result) {
    for (size_t i = 0; i < result->item_count; i++)
        if (result->items[i].output)
            return false;
    return !result->reason;
}
