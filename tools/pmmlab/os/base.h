/* Errors, memory and strings, for all of pmmlab. */
#pragma once

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "defs.h"
#include "util.h"

enum status { STATUS_DONE, STATUS_FELL_SHORT, STATUS_BAD_INPUT };

#define PRINTF_LIKE(position) __attribute__((format(printf, (position), (position) + 1)))

/* Both print "pmmlab: ..." to stderr; die() then exits with STATUS_BAD_INPUT. */
PRINTF_LIKE(1) void note(const char *format, ...);
PRINTF_LIKE(1) __attribute__((noreturn)) void die(const char *format, ...);

/* These end the program if memory runs out. New memory is zeroed. */
void *allocate(size_t count, size_t size);
void *duplicate(const void *items, size_t count, size_t size);
PRINTF_LIKE(1) char *format(const char *format, ...);

/* Appends an item to an array that has only ever grown this way, from NULL and a count of 0. */
#define PUSH(array, count, ...)                                                                    \
    ((array) = room_for_one_more((array), (count), sizeof(__typeof__(*(array)))),                  \
     (array)[count] = (__VA_ARGS__), (count)++)
void *room_for_one_more(void *array, size_t count, size_t size);

/* A FILE that collects a string. */
struct text {
    FILE *file;
    char *string;
    size_t length;
};
FILE *text_open(struct text *text);
char *text_close(struct text *text);

bool starts_with(const char *string, const char *prefix);
bool ends_with(const char *string, const char *suffix);

static inline const char *plural(size_t count) {
    return count == 1 ? "" : "s";
}
