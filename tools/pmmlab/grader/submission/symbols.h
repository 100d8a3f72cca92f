/* What a compiled file defines and needs, from its symbols and their types. */
#pragma once

#include "os/base.h"

enum { MOST_PARAMETERS = 12 };

/*
 * A signature has a letter for the result, and then one for each parameter in brackets. So
 * `void *kmalloc(size_t)` is "b(n)", and `void kfree(void *)` is "v(b)".
 *
 *     v  void        b  void * or char *    P  struct Page *                f  a function's address
 *     n  a number    t  const char *        r  any other struct's address   ?  anything else
 */
struct member {
    const char *name;
    size_t offset;
    bool is_a_function;
    const char *text; /* the string that it first points to, or that function's name; or NULL */
};

struct record {
    const char *tag; /* "" if the struct has none */
    size_t size;     /* 0 if there is no such struct */
    struct member *members;
    size_t member_count;
};

/* A function or a variable, static or not. */
struct definition {
    const char *name, *file;
    const char *signature;                   /* NULL for a variable */
    const char *parameters[MOST_PARAMETERS]; /* a function's, by name */
    struct record record;                    /* a variable's type, if that is a struct */
    bool is_global;
};

struct symbols {
    struct definition *definitions;
    size_t definition_count;
    struct record page; /* its struct Page */
    const char **needs; /* the names that its code uses and does not define, and then NULL */
};

/* Each returns NULL, or else why the file could not be read. The first needs debug information. */
char *read_symbols(const char *object, struct symbols *symbols, struct error *error);
char *read_needs(const char *object, const char ***needs, struct error *error);

/* Each returns NULL if there is none. */
const struct definition *definition_called(const struct symbols *symbols, const char *name);
const struct member *member_called(const struct record *record, const char *name);

/* False for what our own headers define. */
bool is_the_students(const struct definition *definition);
