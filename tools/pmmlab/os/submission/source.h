/* A light reading of C source: enough to find a manager and its headers. */
#pragma once

#include "defs.h"

enum { LARGEST_SOURCE = 4 << 20 };

/* The file with its comments blanked out, or NULL with errno set. */
char *read_code(const char *path);

/* The symbol of the manager that the code defines, or NULL. */
char *manager_defined_in(const char *code);

/* The first string in the definition of that manager, which is its `name`; "" if there is none. */
char *name_of_manager(const char *code, const char *symbol);

/* The symbol in the last "pmm_manager = &symbol", or NULL. */
char *manager_chosen_in(const char *code);

/* The name in the next #include at or after `*at`, which moves past it; NULL at the end. */
char *next_include(const char **at);
