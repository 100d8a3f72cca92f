/* Who is in a class. Two parts are one student's only if a platform says so, or if they have the
 * same student number. */
#pragma once

#include "grader/class/layout.h"

struct student {
    char *label;     /* no two are alike */
    char *name, *id; /* either may be "" */
    char *members;   /* of a group: their student numbers, each between commas; or NULL */
    char *file_name; /* for the feedback; no two are alike, even on Windows */
    enum platform platform;
    char *account;       /* as in struct naming */
    struct part **parts; /* the oldest first */
    size_t part_count;
    bool is_late;
    const struct student *alike; /* another with the same name or number, or NULL */
};

struct roster {
    struct student *students; /* by label */
    size_t student_count;
};

struct roster roster_of(const struct layout_of_class *layout, struct error *error);

/* Whether two names are the same, whatever their case and however their accents are composed. */
bool are_the_same_name(const char *one, const char *other);
