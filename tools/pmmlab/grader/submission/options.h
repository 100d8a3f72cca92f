/* How a submission is to be found and built, and how that can end. */
#pragma once

#include "core/referee/policy.h"

enum state {
    GRADED,      /* or ready to be; a file that does not compile is graded too */
    MISSING,     /* nothing looks like the exercise */
    AMBIGUOUS,   /* several things could be meant */
    UNSUPPORTED, /* it seems to be there, and we cannot run it */
    ERROR,       /* the host failed, or an archive cannot be opened */
};

/* Why a submission cannot be run. */
struct obstacle {
    enum state state;
    char *reason; /* NULL if there is none */
};

/* The headers that a file is compiled with. dialect.c says which are tried, and in what order. */
enum dialect {
    ANY_DIALECT,
    DIALECT_OF_ITS_LAB, /* the memlayout.h, pmm.h and list.h that came with it */
    DIALECT_UCORE,
    DIALECT_PMMLAB,
    DIALECT_UCORE_WITH_TRUE,    /* ucore's, with `true` and `false` */
    DIALECT_LIBC_WITH_INCLUDES, /* the usual headers, even if the file forgets them */
    DIALECT_LIBC,               /* for a malloc that was written for Linux */
};

enum build_purpose {
    TO_RUN,   /* or to be measured: nothing is added */
    TO_JUDGE, /* its list calls are watched */
    TO_DEBUG, /* it is not optimised, so that GDB sees every variable */
};

struct build_options {
    enum policy policy; /* POLICY_UNKNOWN lets the manager's name decide */
    const struct interface *interface;
    char **defines; /* each is NAME or NAME=VALUE */
    size_t define_count;
    const char *entry; /* what --entry gave, or NULL */
    const char *file;  /* what --file gave, or NULL */
    enum build_purpose purpose;
    enum dialect dialect;
    bool is_one_students; /* so several labs in a folder are attempts, not other people's work */
};
