/*
 * The folder or archive that holds a whole class. An archive is read once from front to back, and
 * each student is unpacked only just before being graded, so a large class needs no more disk.
 */
#pragma once

#include "grader/class/roster.h"
#include "grader/submission/intake.h"

struct class_export {
    struct error *error;
    struct layout_of_class layout;
    struct roster roster;
    size_t *order; /* of the students, in which they must be prepared */
    char *scratch;
    struct intake *intakes; /* of what each student has in archives */
};

/* It is an error if the class itself cannot be read. */
struct class_export export_open(const char *path, struct error *error);

/* These two run in the process that opened it, before and after a student is graded. */
void export_prepare(struct class_export *export, size_t student);
void export_release(const struct class_export *export, size_t student);

/* Copies a prepared student's sources into `folder`. */
struct intake export_take_in(const struct class_export *export, size_t student, const char *folder);
