/* The headers that a submission includes. */
#pragma once

#include "submission/submission.h"

/* Folders within the scratch directory. The student's own headers are two levels deep, as in ucore,
 * so that <../sync/sync.h> stays inside. */
#define OWN_HEADERS "own/kern/mm"
#define LAB_HEADERS "lab"
#define STUB_HEADERS "stubs/kern/mm"

enum lab_kind { NO_LAB, RISCV_LAB, X86_LAB, PMMLAB_TREE, LINUX_PROGRAM };

struct headers {
    enum lab_kind lab; /* whose memlayout.h, pmm.h or list.h came with the file */
    char *stubs;       /* the names that were not found, each after a space */
    char *own_code;    /* the file and its own headers, without comments */
    bool too_many;
};

enum { MOST_HEADERS = 100 };

/* Copies the student's headers into the scratch directory, and adds them to `sources`. A header
 * that neither the student nor the kit has gets a stub. */
struct headers gather_headers(struct submission *submission, const char *code);
