/* A student's manager: found, compiled, and linked into a kernel that holds none of ours. */
#pragma once

#include "core/referee/policy.h"

struct submission {
    const char *given; /* the file or folder, as the user named it */
    char *file;        /* the manager's source */
    char *symbol;
    enum policy policy; /* from its name, unless one was asked for */
    char *directory;    /* scratch space, with the source under the name `copy` */
    char *copy;
    char *kernel;
    char *error;  /* why there is no kernel */
    char *advice; /* warnings and remarks; never NULL */
};

/* Ends the program if the cross compiler or the prebuilt parts are missing. */
void submission_require_tools(void);

/* `policy` may be POLICY_UNKNOWN. */
struct submission submission_build(const char *path, enum policy policy);

/* The same, but an error ends the program. */
struct submission submission_require(const char *path, enum policy policy);

/* "file.c:12: the text of that line" for the innermost of these addresses that lies in a manager's
 * source; NULL if neither does. `submission` is NULL for this tree's own kernel. */
char *source_line_at(const struct submission *submission, uint64_t pc, uint64_t caller);
