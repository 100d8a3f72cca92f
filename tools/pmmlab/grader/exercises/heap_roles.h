/* Which of a file's functions could play which part in a heap. */
#pragma once

#include "grader/submission/interface.h"

struct role {
    enum export export;
    const char *signature; /* a pattern; see symbols.h */
    const char *names;     /* patterns with *, separated by spaces, the likeliest first */
};

/* The first three take sizes. With the next three, each size has a cache. */
extern const struct role alloc_role, free_role, init_role;
extern const struct role create_role, cache_alloc_role, cache_free_role;
extern const struct role calloc_role, realloc_role, check_role;

/* A function may also go by the name of the member of a table that points to it. `rival` receives
 * another that is just as likely, if there is one. */
const struct definition *function_for(const struct symbols *symbols, const struct role *role,
                                      const struct definition **rival);

/* What it is to be called with, as a string of enum argument in C. */
const char *arguments_for(const struct definition *function);

/* Under whatever names, one function turns a size into an address, and another takes an address. */
bool has_the_shape_of_a_heap(const struct symbols *symbols);
