/* A light reading of C source: its includes, its macros and its loops. What a file defines is the
 * compiler's to say (symbols.h). */
#pragma once

#include "defs.h"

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

/* The symbol in the last "pmm_manager = &symbol", or NULL. */
char *manager_chosen_in(const char *code);

/* The name in the next #include at or after `*at`, which moves past it; NULL at the end. */
char *next_include(const char **at);

/* A copy without what is inside braces. It still names everything that the file defines. */
char *outline_of(const char *code);

bool mentions(const char *code, const char *name);
