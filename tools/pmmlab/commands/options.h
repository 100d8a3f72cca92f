/* The command line. Each command lists its options once, for parsing and for --help alike. */
#pragma once

#include "commands/die.h"

struct option_spec {
    const char *name;
    const char *value; /* what to call its value; NULL for a switch */
    const char *help;
};

struct command {
    const char *name, *operands, *summary;
    const char *details;
    size_t fewest_operands, most_operands;
    const struct option_spec *options; /* ends with a NULL name */
    enum status (*run)(void);
};

#define JSON_OPTION                                                                                \
    { "json", NULL, "print JSON" }
#define CSV_OPTION                                                                                 \
    { "csv", NULL, "print CSV" }
#define PAGES_OPTION                                                                               \
    { "pages", "N", "an arena of N frames instead of the trace's own" }
#define MANAGERS_OPTION                                                                            \
    { "pmm", "A,B", "these managers; all by default" }
#define SUBMISSION_OPTION                                                                          \
    { "submission", "FILE.c", "a student's manager or lab folder, run inside QEMU" }
#define BUILD_OPTIONS                                                                              \
    {"define", "NAME[=VALUE]", "a macro for the student's file; may be repeated"},                 \
        {"file", "PATH", "the file that is meant, inside a folder or an archive"},                 \
        {"entry", "NAME|ALLOC,FREE[,INIT]", "the manager that is meant, or a heap's functions"}, { \
        "headers", "ucore|pmmlab", "use these, whichever the file came with"                       \
    }
#define POLICY_OPTION                                                                              \
    { "policy", "NAME", "first_fit, next_fit, best_fit, worst_fit, buddy, heap or any" }
#define OUTPUT_OPTION                                                                              \
    { "output", "FILE", "write there, not to stdout" }
#define EXERCISE_OPTIONS                                                                           \
    {"holes", "A,B", "an exercise's holes, in address order"},                                     \
        {"partitions", "A,B", "or its fixed partitions, which are never split"}, {                 \
        "requests", "A,B", "and its requests; sizes may have units, as in 212K"                    \
    }
#define HEAP_OPTION                                                                                \
    { "heap", "NAME", "serves kmalloc: slub (the default), slub_plain, first_fit or best_fit" }
#define CACHE_OPTION                                                                               \
    { "cache", NULL, "put a cache of single pages in front of the manager" }
#define JOBS_OPTION                                                                                \
    { "jobs", "N", "run N at once; one per processor by default" }

extern char **operands;
extern size_t operand_count;

/* Ends the program on --help or a mistake. */
void parse_arguments(const struct command *command, int argc, char **argv);
void print_help(const struct command *command);

/* The value, "" for a switch, or NULL if it was not given. */
const char *option(const char *name);
uint64_t number_option(const char *name, uint64_t absent, uint64_t least, uint64_t most);

/* The items of a comma-separated value; none if the option was not given. */
char **list_option(const char *name, size_t *count);

/* Each value of -D. */
extern char **defines;
extern size_t define_count;

/* Whether any of BUILD_OPTIONS was given. */
bool has_build_options(void);

/* Refuses any two of these together. */
#define EXCLUSIVE(...) require_at_most_one((const char *[]){__VA_ARGS__, NULL})
void require_at_most_one(const char *const *names);
