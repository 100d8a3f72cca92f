/* From a work to a kernel: finding the exercise, choosing, and linking. */
#pragma once

#include "exports.h"
#include "grader/submission/work.h"
#include "os/process.h"

/* What an exercise looks for in a student's files. exercises/ has one for page managers, and one
 * for heaps. */

/* One manager or heap that a file defines. */
struct entries {
    const struct interface *interface;
    const char *title;  /* a manager's symbol, or a heap's function that allocates; or "" */
    enum policy policy; /* that its names suggest */
    const char *exports[EXPORT_COUNT]; /* each is an expression in C, or NULL */
    const char *names[EXPORT_COUNT];   /* of the functions among those */
    char *declarations;                /* that the expressions need, or NULL */
    const char *manager;               /* the symbol of the page manager among those, or NULL */
    bool serves_a_heap;                /* it is a page manager, but only there for a heap's sake */
    struct obstacle obstacle;
    const char *excuse;   /* why a fault in ordinary use may come from how we run it; or NULL */
    char *advice, *hints; /* for the student, and for whoever runs pmmlab; each may be NULL */
};

struct interface {
    const char *wanted; /* such as "a struct pmm_manager" */

    /* Whether a file is worth compiling, and whether one that does not compile was meant as the
     * exercise. `outline` is its code outside all braces. The second gives a title of NULL if not.
     */
    bool (*is_worth_a_look)(const char *outline, const char *name);
    struct entries (*guess)(const char *outline, const char *name);

    /* Adds what a compiled file defines. Work that only resembles the exercise has an obstacle. */
    void (*find)(const struct unit *unit, struct entries **found);

    /* Adds what the work's other files bring to it. It may be NULL. */
    void (*complete)(struct work *work, const struct unit *unit, struct entries *entries);

    bool is_a_set_of_functions; /* so --entry names several */

    /* Our name for one that the work lacks, or NULL. */
    const char *(*stand_in_for)(const char *name);

    const struct interface *otherwise; /* what to look for if there is none of this; or NULL */
};

/* ---- scope.c ---- */

/* The same work without the files of other labs, and with those of the skeleton marked. Only --file
 * leads into another lab. */
struct work scope_of(struct work whole, const struct build_options *options);

/* By its whole path inside the work, or else by the end of that. */
bool has_been_named(const struct work *work, const struct work_file *file, const char *name);

/* ---- candidates.c: everything in a student's work that could be the exercise ---- */

struct candidate {
    const struct work_file *file;
    struct entries entries;
    struct unit *unit; /* NULL if an identical file was compiled in its place */
    bool is_chosen_by_pmm_c;
};

struct candidates {
    struct candidate *all;
    bool are_too_many; /* the search stopped */
};

struct candidates find_candidates(struct work *work, const struct build_options *options);

static inline bool are_identical(const struct candidate *one, const struct candidate *other) {
    return one->file->fingerprint == other->file->fingerprint &&
           strcmp(one->entries.title, other->entries.title) == 0;
}

/* ---- choice.c ---- */

/* Which of a work's candidates is the exercise. None is dropped without a reason that is shown. */

struct reason {
    bool (*gives_way)(const struct candidate *one, const struct candidate *other);
    const char *why;
    bool is_about_attempts; /* so it holds even between what may be two students' folders */
};

struct alternative {
    const struct candidate *candidate;
    const struct reason *reason; /* for which it gave way; NULL for a contender */
};

struct choice {
    struct alternative *all; /* the contenders come first, and no two have the same text */
    size_t contender_count;  /* usually 1; where no reason decides, each must be graded */

    struct obstacle obstacle; /* if there is no contender */
    char *hints;              /* for whoever runs pmmlab, or NULL */

    /* In pairs: what a teacher might say is meant. An entry may be "". */
    const char **offered_files, **offered_entries;
};

struct choice choose(const struct work *work, const struct candidates *candidates,
                     const struct build_options *options);

/* Whether their marks can be compared. Those of two exercises, or of one file's managers, cannot.
 */
bool are_rivals(const struct candidate *one, const struct candidate *other,
                const struct build_options *options);

bool shares_its_file(const struct candidates *candidates, const struct candidate *candidate);

/* Its path inside the work, with its manager's name if the file has several. */
char *candidate_in_words(const struct candidates *candidates, const struct candidate *candidate);

/* ---- link.c: a student's manager or heap, linked into a kernel that holds none of ours ---- */

struct submission {
    const char *file; /* as the user knows it */
    struct entries entries;
    enum policy policy;
    enum dialect dialect;
    struct source_file *sources; /* `file`, its headers, and then each helper with its headers */
    const char
        *undefined_switch; /* a macro that it tests, and that its Makefile might have defined */
    const char *kernel;    /* NULL if there is an obstacle */
    struct obstacle obstacle;
    char *advice, *doubt; /* as in struct unit */
    bool is_for_32_bits;
};

struct submission link_candidate(struct work *work, const struct candidate *candidate,
                                 const struct build_options *options);

/* ---- submission.c ---- */

/* The first stages in one call, for a command that runs a submission and does not grade it. */

/* It is an error unless exactly one thing is meant, and that can be run. */
struct submission submission_require(const char *path, struct build_options options,
                                     struct error *error);

bool submission_save_kernel(const struct submission *submission, const char *path,
                            struct error *error);

/* ---- source_line.c ---- */

/* From an address in a kernel to the line of source that a student should look at. Wherever
 * `submission` is NULL, this tree's own kernel is meant. */

struct source_line {
    const char *file; /* NULL if the place is in none of the manager's own files */
    size_t number;
};

static inline bool is_the_same_line(struct source_line a, struct source_line b) {
    return a.file && b.file && a.number == b.number && strcmp(a.file, b.file) == 0;
}

/* `addresses` has `count` pairs: an instruction, and the call that led to it. For each pair, this
 * gives the innermost line that is the manager's own. */
struct source_line *lines_at(const struct submission *submission, const uint64_t *addresses,
                             size_t count);

/* The line of a trap or a panic, or else of the call that led there. */
struct source_line line_of_failure(const struct submission *submission,
                                   const struct outcome *outcome);

struct source_line line_of_place(const struct submission *submission,
                                 const struct source_place *place);

/* The loop that all the samples of a call lie in. */
struct source_line line_of_loop(const struct submission *submission,
                                const struct observations *seen);

/* The name by which the user knows a file of the submission. */
const char *shown_path_of(const struct submission *submission, const char *path);

/* "file.c:12: the text of that line" */
char *quote_line(struct source_line line);

/* The code of that line, without its comments. */
char *statement_on(struct source_line line);

/* ---- toolchain.c ---- */

/* The cross compiler that make found, and the kit that it built for linking submissions. */

/* The error says what is missing. */
bool toolchain_is_installed(struct error *error);

/* A value from build/kit/toolchain, such as "CROSS_CC"; or "". */
const char *toolchain_setting(const char *name);

char *kit_path(const char *name);

/* Where glibc's headers for RISC-V should be. Only a malloc for Linux needs them. */
const char *libc_headers(void);

/* The compiler, with the flags that select the target. */
/* `first_headers` is a folder that is searched before the compiler's own, or NULL. */
struct command_line cross_compiler(const char *first_headers);

/* The start of what a program printed, or the limit that stopped it. */
char *words_of(struct program_result result);
