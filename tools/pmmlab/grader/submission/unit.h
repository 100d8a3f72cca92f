/* One .c file of a student's, compiled with the headers that it needs. */
#pragma once

#include "grader/submission/options.h"
#include "grader/submission/symbols.h"
#include "os/base.h"

struct words {
    const char **all;
    size_t count;
};

/* One of the student's own files. */
struct source_file {
    const char *path;
    const char *shown; /* as the user knows it; that differs inside an archive */
    const char *copy;  /* the name under which the compiler saw it */
    bool is_alone;     /* it is a handout's exercise, which is handed in with nothing beside it */
};

struct source_files {
    struct source_file *all;
    size_t count;
};

enum lab_kind { NO_LAB, RISCV_LAB, X86_LAB, PMMLAB_TREE, LINUX_PROGRAM };

struct unit {
    struct source_file *sources; /* the file itself, and then its own headers */
    size_t source_count;
    const struct build_options *options;
    const struct unit *served;   /* for a helper: the file that needs it, whose headers it shares */
    struct source_files headers; /* all those of its work */
    struct error *error;
    char *directory; /* scratch space */
    char *text;

    enum lab_kind lab; /* whose memlayout.h, pmm.h or list.h came with the file */
    char *own_code;    /* the file and its own headers, without comments */
    char *stubs;       /* the headers that were not found, each after a space */
    bool has_too_many_headers;

    enum dialect dialect;
    struct symbols symbols;
    struct obstacle obstacle;
    char *advice; /* warnings and remarks, or NULL */
};

#define UNIT_OBJECT "unit.o" /* in its directory */

/* Compiles the file, unchanged, in the first dialect that suits it, and reads its symbols. `served`
 * may be NULL. */
struct unit *unit_of(struct source_file file, struct source_files headers,
                     const struct build_options *options, const struct unit *served,
                     struct error *error);

/* Compiles it for good, with lines of ours at its end. Returns false once it has set `obstacle`. */
bool compile_with_glue(struct unit *unit, const char *glue);

bool has_pmmlabs_headers(const struct unit *unit, enum dialect dialect);

/* Sets the obstacle, unless there is one. Returns false. */
PRINTF_LIKE(3) bool obstruct(struct obstacle *obstacle, enum state state, const char *format, ...);
