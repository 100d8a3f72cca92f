/* What an exercise looks for in a student's files. exercises/ has one for page managers, and one
 * for heaps. */
#pragma once

#include "exports.h"
#include "grader/submission/work.h"

/* One manager or heap that a file defines. */
struct entries {
    const struct interface *interface;
    const char *title;  /* a manager's symbol, or a heap's function that allocates; or "" */
    enum policy policy; /* that its names suggest */
    const char *exports[EXPORT_COUNT]; /* each is an expression in C, or NULL */
    const char *names[EXPORT_COUNT];   /* of the functions among those */
    char *declarations;                /* that the expressions need, or NULL */
    const char *manager;               /* the symbol of the page manager among those, or NULL */
    bool serves_a_heap;                /* it is a page manager, but only there for a heap's sake */
    struct obstacle obstacle;
    const char *doubt;    /* why a fault in ordinary use may come from how we run it; or NULL */
    char *advice, *hints; /* for the student, and for whoever runs pmmlab; each may be NULL */
};

struct entries_list {
    struct entries *all;
    size_t count;
};

struct interface {
    const char *wanted; /* such as "a struct pmm_manager" */

    /* Whether a file is worth compiling, and whether one that does not compile was meant as the
     * exercise. `outline` is its code outside all braces. The second gives a title of NULL if not.
     */
    bool (*is_worth_a_look)(const char *outline, const char *name);
    struct entries (*guess)(const char *outline, const char *name);

    /* Adds what a compiled file defines. Work that only resembles the exercise has an obstacle. */
    void (*find)(const struct unit *unit, struct entries_list *found);

    /* Adds what the work's other files bring to it. It may be NULL. */
    void (*complete)(struct work *work, const struct unit *unit, struct entries *entries);

    bool is_a_set_of_functions; /* so --entry names several */

    /* Our name for one that the work lacks, or NULL. */
    const char *(*stand_in_for)(const char *name);

    const struct interface *otherwise; /* what to look for if there is none of this; or NULL */
};
