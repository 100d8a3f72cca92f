/* Accounts for every entry of an export: it is one student's, it holds students, or it is no work.
 */
#pragma once

#include "grader/class/platforms.h"
#include "grader/class/tree.h"

/* A file, folder or archive that is wholly one student's. */
struct part {
    struct node *node;
    char *path; /* in the export */
    struct naming naming;
    bool may_hold_students; /* its name and its contents do not tell */
    size_t student;
};

struct not_work {
    char *path;
    const char *why;
};

struct layout_of_class {
    struct part **parts;
    size_t part_count;
    struct not_work *not_work;
    size_t not_work_count;
};

struct layout_of_class layout_of(struct node *root, struct error *error);
