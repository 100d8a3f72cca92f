/* Errors, memory and strings, for all of pmmlab. */
#pragma once

#include "core/array.h"
#include "core/text.h"

enum status { STATUS_DONE, STATUS_FELL_SHORT, STATUS_BAD_INPUT };

/* Why something could not be done. It starts as {0}, and keeps the first cause that it is told. */
struct error {
    char *message;
    bool names_its_line;                       /* the message starts with "FILE:LINE: " */
    void (*on_set)(const struct error *error); /* or NULL */
};

/* Returns false, for the caller to pass on. */
PRINTF_LIKE(2) bool set_error(struct error *error, const char *format, ...);

/* Prints "pmmlab: ..." to stderr. */
PRINTF_LIKE(1) void note(const char *format, ...);

/* Only commands/ ends the program, unless memory runs out. The status is STATUS_BAD_INPUT. */
__attribute__((noreturn)) void end_program(const char *message);

/* If it is set, end_program() hands its message to this instead of printing it. */
extern void (*hear_last_words)(const char *message);

/* These end the program if memory runs out. New memory is zeroed. */
void *allocate(size_t count, size_t size);
void *duplicate(const void *items, size_t count, size_t size);
PRINTF_LIKE(1) char *format(const char *format, ...);
#define PUSH(array, count, ...) require_memory(TRY_PUSH(array, count, __VA_ARGS__))

static inline void require_memory(bool obtained) {
    if (!obtained)
        end_program("out of memory");
}

/* A 64-bit FNV-1a hash, which goes on from an earlier one. */
#define FIRST_FINGERPRINT 0xcbf29ce484222325
uint64_t fingerprint_with(uint64_t fingerprint, const void *bytes, size_t size);

/* A FILE that collects a string. */
struct text {
    FILE *file;
    char *string;
    size_t length;
};
FILE *text_open(struct text *text);
char *text_close(struct text *text);
