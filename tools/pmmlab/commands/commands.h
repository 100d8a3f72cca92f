/* The commands, their options, and how they give up. */
#pragma once

#include "run/plan.h"
#include "run/workloads.h"

/* ---- die.c: how a command gives up. Below this folder, an error is a value ---- */

/* Prints "pmmlab: ..." to stderr, and exits with STATUS_BAD_INPUT. */
PRINTF_LIKE(1) __attribute__((noreturn)) void die(const char *format, ...);

/* Everything else only sets an error and returns. This one is for those that end the command. */
extern struct error commands_error;
void die_if_failed(void);
void die_if_set(struct error *const *error);

/* Makes a call with that one as `error`, and gives its value unless it has failed. */
#define OR_DIE(call)                                                                               \
    ({                                                                                             \
        __attribute__((cleanup(die_if_set))) struct error *const error = &commands_error;          \
        call;                                                                                      \
    })

/* ---- options.c ---- */

/* The command line. Each command lists its options once, for parsing and for --help alike. */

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
char **list_option(const char *name);

/* Each value of -D. */
extern const char **defines;

/* Whether any of BUILD_OPTIONS was given. */
bool has_build_options(void);

/* Refuses the first option without the second. */
void require_with(const char *name, const char *needed);

/* Refuses any two of these together. */
#define EXCLUSIVE(...) require_at_most_one((const char *[]){__VA_ARGS__, NULL})
void require_at_most_one(const char *const *names);

/* ---- A command is one file here, and one entry in main.c ---- */

extern const struct command list_command, replay_command, compare_command, report_command,
    import_command, gen_command, bench_command, grade_command, claims_command, link_command,
    debug_command, playground_command;

/* ---- choices.c ---- */

/* The traces and managers that the shared options name. A mistake ends the program. */

const struct manager_entry *require_manager(const char *name);
enum policy policy_by_default(void); /* when there is no --policy */
void require_a_use_for_entry(const enum policy *policies, size_t count);
enum policy chosen_policy(void);

/* From the operands, --all, or --holes and --requests. */
struct trace *chosen_traces(void);

/* The managers of --pmm, or all of them; then that of --submission. `extra`, unless NULL, counts as
 * one more manager. */
struct run_plan *chosen_plans(const struct run_plan *extra, enum build_purpose purpose);

struct build_options chosen_build(enum build_purpose purpose);
enum lab_heap heap_called(const char *name);

/* Writes the comment and the trace to --output, or to stdout. */
void write_chosen_output(const struct trace *trace, const char *comment);

enum policy require_policy(const char *name);

/* Like chosen_build(), but --policy is left to the caller. */
struct build_options chosen_build_for_any_policy(enum build_purpose purpose);

void refuse_if_too_long(const struct workload *workload, struct workload_settings settings);
