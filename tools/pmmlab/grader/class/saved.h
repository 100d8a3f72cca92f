/*
 * Results on disk, one file for each student and exercise. Each has a fingerprint of all that could
 * change which items pass. The points are no part of that, so they can change without a new run.
 */
#pragma once

#include <jansson.h>

#include "grader/grader.h"

/* Of the grader itself, its options and the cases that the rubric asks for. */
uint64_t fingerprint_of_grading(const struct grading *grading, struct error *error);

/* Adds the names and contents of the files below `folder`. */
uint64_t fingerprint_with_choices(uint64_t fingerprint, const struct build_options *options);
uint64_t fingerprint_with_folder(uint64_t fingerprint, const char *folder, struct error *error);

enum { NO_FINGERPRINT = 0 }; /* it is saved only to be reported, and will be tried again */

void save_entry(const char *path, json_t *entry, uint64_t fingerprint, struct error *error);

/* NULL if there is none, or if it has another fingerprint than one that is asked for. */
json_t *saved_entry(const char *path, uint64_t fingerprint);
