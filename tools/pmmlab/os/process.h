/* Other processes: programs that we run, and workers. */
#pragma once

#include <jansson.h>
#include <stdio.h>
#include <sys/types.h>

#include "os/base.h"

/* ---- process.c: other programs. No shell is ever involved, so arguments stay text ---- */

struct command_line {
    const char **words;
};

#define ADD_WORDS(line, ...) add_words(line, (const char *[]){__VA_ARGS__, NULL})
void add_words(struct command_line *line, const char *const *words);

/* Splits at spaces, which suits flags but not paths. */
void add_flags(struct command_line *line, const char *flags);

bool program_exists(const char *name);

/* Like fork(), but on Linux the child cannot outlive its parent. */
pid_t fork_dependent(struct error *error);

/* The same, with a pipe from the child to its parent. Each gets its own end in `end`, and no
 * program that they start inherits it. */
pid_t fork_with_pipe(int *end, struct error *error);

/* How that is done outside Linux: a small process watches `parent`, and then kills the caller. */
void end_with_parent(pid_t parent);

/* Starts a program with no input. Its stderr goes to the file `log`. */
pid_t start_program(struct command_line line, const char *log, struct error *error);

/* Copies what is waiting. False at the end. */
bool copy_from_pipe(int pipe, FILE *to);

struct program_result {
    bool succeeded;
    const char *limit; /* the one that stopped it, such as "1 GiB of memory"; or NULL */
    char *output;
};

/* Runs a program in `directory` with bounded time, memory and output. If the host stopped it, by a
 * full disk or a signal, that is an error. */
struct program_result run_bounded(struct command_line line, const char *directory,
                                  struct error *error);

/* The processor time that a child has used; elapsed time on systems that do not tell. */
double processor_seconds(pid_t child);
double elapsed_seconds(void);

/* ---- parallel.c ---- */

/* Tasks run in processes, not threads: managers keep global state, and one may crash. */

extern size_t parallel_jobs; /* 0 for one per processor */

/* It returns an object or an array, or else a string that says why it could not. */
typedef json_t *parallel_task(size_t index, void *context);

/* Returns an array of what each task returned. A task that crashed or could not start has a string
 * too. */
json_t *run_in_parallel(const char *label, size_t count, parallel_task *task, void *context);

/* The same, for a caller that makes each task's input just in time and deals with each result as it
 * comes. `prepare` and `receive` run in this process. */
struct batch {
    const char *label;
    size_t count;
    void (*prepare)(size_t index, void *context); /* or NULL */
    parallel_task *task;
    void *context;
    void (*receive)(size_t index, json_t *result, void *receiver); /* it takes the result over */
    void *receiver;
};

void run_batch(const struct batch *batch);

/* The same for one task, with no other beside it. */
json_t *run_alone(size_t index, parallel_task *task, void *context);

/* Like run_in_parallel(), but a task that gave up is an error. */
json_t *run_all_in_parallel(const char *label, size_t count, parallel_task *task, void *context,
                            struct error *error);
