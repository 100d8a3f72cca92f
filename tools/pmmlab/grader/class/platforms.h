/* What a learning platform says with the name that it gives to a student's file or folder. */
#pragma once

#include "defs.h"

enum platform {
    NO_PLATFORM,
    MOODLE,
    CANVAS,
    BLACKBOARD,
    BRIGHTSPACE,
    GRADESCOPE,
    GITHUB_CLASSROOM
};

struct naming {
    enum platform platform;
    char *label;     /* equal for all that one student handed in, and for nothing else */
    char *name;      /* of the student or the group; it may be "" */
    char *account;   /* the platform's own number for them, which is no student number; or "" */
    char *copy_name; /* its place among the student's other files */
    uint64_t upload; /* Canvas numbers them in order */
    bool is_late;
};

/* Chaoxing writes "2210001-张三.zip", as people do by hand, so it counts as no platform. GitHub
 * Classroom cannot be told from a name alone. */
struct naming naming_of(const char *name, bool is_folder);

bool is_named_by_a_platform(const char *name, bool is_folder);
