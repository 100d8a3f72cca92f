/* Other programs. No shell is ever involved, so arguments stay text. */
#pragma once

#include <sys/types.h>

#include "defs.h"

struct command_line {
    const char **words;
    size_t count;
};

#define ADD_WORDS(line, ...) add_words(line, (const char *[]){__VA_ARGS__, NULL})
void add_words(struct command_line *line, const char *const *words);

/* Splits at spaces, which suits flags but not paths. */
void add_flags(struct command_line *line, const char *flags);

bool program_exists(const char *name);

/* Like fork(), but on Linux the child cannot outlive its parent. */
pid_t fork_dependent(void);

/* Starts a program with no input. Its stderr goes to the file `log`. */
pid_t start_program(const struct command_line *line, const char *log);

#define OVER_LIMIT "It went over its limit of time, memory or output.\n"

/* Runs a program in `directory` with bounded time, memory and output. Returns whether it succeeded;
 * `output` receives what it printed, after OVER_LIMIT if it met one. */
bool run_bounded(const struct command_line *line, const char *directory, char **output);

/* The processor time that a child has used; elapsed time on systems that do not tell. */
double processor_seconds(pid_t child);
double elapsed_seconds(void);
