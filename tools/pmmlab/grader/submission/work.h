/* A student's work, and the files in it. */
#pragma once

#include "core/referee/referee.h"
#include "os/files.h"

/* ---- How a submission is to be found and built, and how that can end ---- */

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
    const char **defines; /* each is NAME or NAME=VALUE */
    const char *entry;    /* what --entry gave, or NULL */
    const char *file;     /* what --file gave, or NULL */
    enum build_purpose purpose;
    enum dialect dialect;
    bool is_one_students; /* so several labs in a folder are attempts, not other people's work */
    const struct work *skeleton; /* what the course handed out, or NULL */
};

/* ---- symbols.c ---- */

/* What a compiled file defines and needs, from its symbols and their types. */

enum { MOST_PARAMETERS = 12 };

/* All that we need to know of a type. Each is a bit, so that a role can accept several. */
enum type {
    NO_PARAMETER = 1,
    VOID_TYPE = 2,
    A_NUMBER = 4,
    BYTE_POINTER = 8,  /* void * or char * */
    TEXT_POINTER = 16, /* const char * */
    PAGE_POINTER = 32,
    STRUCT_POINTER = 64, /* to any struct but Page */
    FUNCTION_POINTER = 128,
    OTHER_TYPE = 256,
};

struct member {
    const char *name;
    size_t offset;
    bool is_a_function;
    const char *text; /* the string that it first points to, or that function's name; or NULL */
};

struct record {
    const char *tag; /* "" if the struct has none */
    size_t size;     /* 0 if there is no such struct */
    struct member *members;
};

/* A function or a variable, static or not. */
struct definition {
    const char *name, *file;
    bool is_a_function;
    enum type result, types[MOST_PARAMETERS + 1]; /* those of its parameters, then NO_PARAMETER */
    const char *parameters[MOST_PARAMETERS];      /* their names */
    struct record record;                         /* a variable's type, if that is a struct */
    bool is_global;
};

struct symbols {
    struct definition *definitions;
    struct record page; /* its struct Page */
    const char **needs; /* the names that its code uses and does not define */
};

/* Each returns NULL, or else why the file could not be read. The first needs debug information. */
char *read_symbols(const char *object, struct symbols *symbols, struct error *error);
char *read_needs(const char *object, const char ***needs, struct error *error);

/* Each returns NULL if there is none. */
const struct definition *definition_called(const struct symbols *symbols, const char *name);
const struct member *member_called(const struct record *record, const char *name);

/* Whether it is a function of such types, with no third parameter. */
bool has_types(const struct definition *function, unsigned result, unsigned first, unsigned second);

/* False for what our own headers define. */
bool is_the_students(const struct definition *definition);

/* ---- unit.c: one .c file of a student's, compiled with the headers that it needs ---- */

/* One of the student's own files. */
struct source_file {
    const char *path;
    const char *shown;    /* as the user knows it; that differs inside an archive */
    const char *copy;     /* the name under which the compiler saw it */
    const char *makefile; /* the text of the nearest one above it, or NULL */
    bool is_alone; /* it is a handout's exercise, which is handed in with nothing beside it */
};

enum lab_kind { NO_LAB, RISCV_LAB, X86_LAB, PMMLAB_TREE, LINUX_PROGRAM };

struct unit {
    struct source_file *sources; /* the file itself, and then its own headers */
    const struct build_options *options;
    const struct unit *served;   /* for a helper: the file that needs it, whose headers it shares */
    struct source_file *headers; /* all those of its work */
    struct error *error;
    char *directory; /* scratch space */
    char *text;

    enum lab_kind lab; /* whose memlayout.h, pmm.h or list.h came with the file */
    char *own_code;    /* the file and its own headers, without comments */
    char *stubs;       /* the headers that were not found, each after a space */
    bool has_too_many_headers;
    bool is_for_32_bits;

    enum dialect dialect;
    struct symbols symbols;
    struct obstacle obstacle;
    char *advice; /* warnings and remarks, or NULL */
    char *doubt;  /* lines on why its mark may be our doing, or NULL */
};

#define UNIT_OBJECT "unit.o" /* in its directory */

/* Compiles the file, unchanged, in the first dialect that suits it, and reads its symbols. `served`
 * may be NULL. */
struct unit *unit_of(struct source_file file, struct source_file *headers,
                     const struct build_options *options, const struct unit *served,
                     struct error *error);

/* Compiles it for good, with lines of ours at its end. Returns false once it has set `obstacle`. */
bool compile_with_glue(struct unit *unit, const char *glue);

/* The line of the compiler's first error, or else all the words. */
char *first_error_in(const char *words);

bool has_pmmlabs_headers(const struct unit *unit, enum dialect dialect);

/* Sets the obstacle, unless there is one. Returns false. */
PRINTF_LIKE(3) bool obstruct(struct obstacle *obstacle, enum state state, const char *format, ...);

/* ---- source.c ---- */

/* A light reading of C source: its includes, its macros and its loops. What a file defines is the
 * compiler's to say (symbols.c). */

enum { LARGEST_SOURCE = 4 << 20 };

/* The file in UTF-8, or NULL with errno set. */
char *read_source(const char *path);

/* The same, with its comments blanked out. Every line stays where it was. */
char *read_code(const char *path);

char *without_comments(char *code); /* in place */

/* Whether the code has a function or a macro of this name. */
bool code_defines(const char *code, const char *name);

/* The first name that the code tests with #if or its kin and never defines; or NULL. */
char *switch_left_undefined(const char *code);

/* The first line of the innermost loop that holds all these lines, or 0 if none does. */
size_t loop_around(const char *code, size_t first_line, size_t last_line);

/* The name of the first struct pmm_manager that the code seems to define, or NULL. */
char *manager_defined_in(const char *outline);

/* The symbol in the last "pmm_manager = &symbol", or NULL. */
char *manager_chosen_in(const char *code);

/* The name in the next #include at or after `*at`, which moves past it; NULL at the end. */
char *next_include(const char **at);

/* A copy without what is inside braces. It still names everything that the file defines. */
char *outline_of(const char *code);

bool mentions(const char *code, const char *name);

/* ---- intake.c ---- */

/*
 * Takes in one student's work. Its C sources are copied to a scratch folder, under names in UTF-8,
 * and each archive becomes a folder of the same name. Everything else is left behind, links too.
 */

/* A part of the work that was not looked into. */
struct unread {
    const char *within; /* in an intake, the path that its copy would have had */
    struct obstacle obstacle;
};

/* Set `host`, and the rest to 0. */
struct intake {
    struct error *host; /* for a failure that is not the work's */
    uint64_t bytes, bytes_kept;
    size_t files, depth;
    struct obstacle refusal; /* nothing more is taken in once it is set */
    struct unread *unread;   /* the archives that could not be unpacked */
    size_t links_skipped, others_skipped;
    char *first_skipped; /* the name of the first of those others */
};

/* `from` is a file, a folder or an archive. `to` is the path of its copy. */
void take_in(struct intake *intake, const char *from, const char *to);

/* The same for an archive, under any name. */
void unpack(struct intake *intake, const char *archive, const char *to);

/* Copies the member that the reader has reached, if it is a source or an archive. */
void take_in_member(struct intake *intake, struct archive_reader *reader, const char *to);

/* A member's name in UTF-8, as a path that cannot lead out of the folder that it is added to. */
char *member_path(const char *raw_name);

/* The same path, with each part short enough for any file system. Different parts stay different.
 */
char *shortened_path(const char *path);

/* Whether a path inside one student's work has a part such as .git or __MACOSX. */
bool is_clutter(const char *path);

/* C or C++, a header, an archive or a renamed source. */
bool is_named_as_a_source(const char *name);

/* Such as fit.c.txt, which a platform or an editor has renamed. */
bool is_a_renamed_source(const char *name);

/* ---- work.c ---- */

/* What a student handed in: the .c files of a folder or an archive, or one file. */

struct work_file {
    struct source_file source;
    const char *within;  /* its path inside the work */
    const char *outline; /* its code outside all braces; NULL if it cannot be read */
    uint64_t fingerprint, code_fingerprint; /* without its spaces; and without comments too */
    bool is_in_a_pmmlab_tree;
    const char *policy; /* that its handout asks for, or NULL */
    bool is_ours;       /* it came with a handout, and is not the exercise */
    bool is_handed_out, has_the_skeletons_code; /* the second, if at most its comments differ */
    struct unit *helper;                        /* once it has been compiled as one */
};

struct work {
    const char *given, *shown; /* its path, and what the user calls that; "" stands for nothing */
    struct work_file *named;   /* the one file that was given, as a list; or NULL */
    struct work_file *files;
    size_t entries_seen;
    struct source_file *headers;
    struct work_file *not_called_c; /* headers, C++ and renamed sources, which are not yet read */
    struct unread *unread;
    char *scope; /* lines on what was left out, or NULL */
    struct error *error;
};

struct work work_open(const char *path, struct error *error);

/* The same for a folder that `intake` has filled. */
struct work work_taken_in(const char *folder, const struct intake *intake);

/* Fills in its outline and its fingerprint. */
void read_work_file(struct work_file *file);

/* For a file that was given alone, `files` then has those beside it, or those of its lab. */
void list_neighbours(struct work *work);

/* ---- attempts.c: what a name says about being a spare copy, or one of several attempts ---- */

struct attempt_name {
    char *plain; /* without its mark or an archive's ending: "lab2" for "lab2_v3.zip" */
    double rank; /* larger for a later attempt; 0 with no mark, and -1 for "lab2 - Copy" */
};

struct attempt_name read_attempt_name(const char *name);

/* A copy without the ending of a source or an archive. */
char *without_ending(const char *name);

/* Whether a part of the path is a copy, a backup or a folder of build output. */
bool is_a_leftover(const char *path);

/* Whether the two paths part at attempts of the same thing, of which the first is the earlier. */
bool is_an_earlier_attempt(const char *path, const char *other);
