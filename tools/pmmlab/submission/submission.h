/* A student's manager: found, compiled, and linked into a kernel that holds none of ours. */
#pragma once

#include "core/referee/policy.h"
#include "submission/heap_entries.h"

/* The headers that a file is compiled with. dialect.c says which are tried, and in what order. */
enum dialect {
    ANY_DIALECT,
    DIALECT_OF_ITS_LAB, /* the memlayout.h, pmm.h and list.h that came with it */
    DIALECT_UCORE,
    DIALECT_PMMLAB,
    DIALECT_UCORE_WITH_TRUE, /* ucore's, with `true` and `false` */
    DIALECT_LIBC,            /* for a malloc that was written for Linux */
};

enum build_purpose {
    TO_RUN,   /* or to be measured: nothing is added */
    TO_JUDGE, /* its list calls are watched */
    TO_DEBUG, /* it is not optimised, so that GDB sees every variable */
};

struct build_options {
    enum policy policy; /* POLICY_UNKNOWN lets the manager's name decide */
    char **defines;     /* each is NAME or NAME=VALUE */
    size_t define_count;
    const char *entries; /* a heap's, as ALLOC,FREE[,INIT]; or NULL */
    enum build_purpose purpose;
    enum dialect dialect;
    bool prefers_pages;   /* a file with a page manager and a heap is never taken for the heap */
    bool is_one_students; /* so several labs in a folder are attempts, not other people's work */
};

enum submission_state {
    SUBMISSION_FOUND,
    SUBMISSION_MISSING,
    SUBMISSION_AMBIGUOUS,
    SUBMISSION_REFUSED, /* a damaged archive, say */
};

/* One of the student's own files, and the name under which the compiler saw it. */
struct source_file {
    char *path, *copy;
};

struct submission {
    const char *given; /* the file or folder, as the user named it */
    struct build_options options;
    enum submission_state state;
    char *unpacked;  /* the scratch folder that stands for `given`, if that had archives */
    size_t attempts; /* `file` is the last of so many, if it was chosen from a folder */
    char *file;      /* the manager's source */
    char *symbol;    /* of its page manager; a heap need not have one */
    struct heap_entries heap;
    enum policy policy; /* from its name, unless one was asked for */
    enum dialect dialect;
    char *directory;             /* scratch space */
    struct source_file *sources; /* `file` comes first, and then its headers */
    size_t source_count;
    char *undefined_switch; /* a macro that it tests, and that its Makefile might have defined */
    char *kernel;
    char *error;  /* why there is no kernel */
    char *advice; /* warnings and remarks; never NULL */
};

/* Ends the program if the cross compiler or the prebuilt parts are missing. */
void submission_require_tools(void);

struct submission submission_build(const char *path, struct build_options options);

/* The same, but an error ends the program. */
struct submission submission_require(const char *path, struct build_options options);

void submission_save_kernel(const struct submission *submission, const char *path);

/* Adds to `advice`, and frees the text. */
void submission_advise(struct submission *submission, char *advice);

/* Sets `error`, frees the text, and returns false. */
bool submission_refuse(struct submission *submission, char *error);

char *submission_scratch_path(const struct submission *submission, const char *name);
