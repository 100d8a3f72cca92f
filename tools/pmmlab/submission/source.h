/* A light reading of C source: enough to find a manager and its headers. */
#pragma once

#include "core/referee/policy.h"

enum { LARGEST_SOURCE = 4 << 20 };

/* The file in UTF-8, or NULL with errno set. */
char *read_source(const char *path);

/* The same, with its comments blanked out. Every line stays where it was. */
char *read_code(const char *path);

/* Whether the code has a function or a macro of this name. */
bool code_defines(const char *code, const char *name);

/* The first name that the code tests with #if or its kin and never defines; or NULL. */
char *switch_left_undefined(const char *code);

/* The first line of the innermost loop that holds all these lines, or 0 if none does. */
size_t loop_around(const char *code, size_t first_line, size_t last_line);

/* The symbol of the manager that the code defines, or NULL. */
char *manager_defined_in(const char *code);

/* The policy that the manager's symbol, its `name` or its file's name suggests. `symbol` may be
 * NULL. */
enum policy policy_of_manager(const char *code, const char *symbol, const char *path);

/* The symbol in the last "pmm_manager = &symbol", or NULL. */
char *manager_chosen_in(const char *code);

/* The name in the next #include at or after `*at`, which moves past it; NULL at the end. */
char *next_include(const char **at);

struct function {
    char *result, *name, *parameters; /* as they are written */
};

struct functions {
    struct function *all;
    size_t count;
};

/* Those that the code defines. */
struct functions functions_in(const char *code);
void functions_destroy(struct functions *functions);
