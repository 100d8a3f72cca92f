/* How the compiler is called for each dialect of headers. */
#pragma once

#include "grader/submission/unit.h"
#include "os/process.h"

/* Those that are worth trying, the likeliest first. The list ends with ANY_DIALECT. */
const enum dialect *dialects_to_try(enum lab_kind lab);

/* As the JSON has it. */
const char *dialect_name(enum dialect dialect);

/* The compiler, with the file and everything but the optimisation and the output. */
struct command_line compiler_for(const struct unit *unit, enum dialect dialect);

/* Adds the user's -D options. */
void add_defines(struct command_line *line, const struct build_options *options);
