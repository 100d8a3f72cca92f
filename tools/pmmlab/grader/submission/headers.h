/* The headers that a student's file includes. */
#pragma once

#include "grader/submission/unit.h"

/* Folders within the scratch directory. The student's own headers are two levels deep, as in ucore,
 * so that <../sync/sync.h> stays inside. */
#define OWN_HEADERS "own/kern/mm"
#define LAB_HEADERS "lab"
#define STUB_HEADERS "stubs/kern/mm"
#define KIT_HEADERS "pmmlab" /* a link, so that no message names a folder of the teacher's */

enum { MOST_HEADERS = 100 };

/* Copies the student's headers into the scratch directory, and adds them to `sources`. A header
 * that neither the student nor the kit has gets a stub. */
void gather_headers(struct unit *unit, const char *code);
