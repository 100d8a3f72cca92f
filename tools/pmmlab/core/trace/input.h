/*
 * Lines of text, however they were saved: gzip, UTF-16, a byte-order mark, any line ending. Every
 * kind of space comes out as ' ', and full-width commas, semicolons and '#' as plain ones.
 */
#pragma once

#include <setjmp.h>
#include <zlib.h>

#include "os/base.h"

enum { LONGEST_LINE = 4096 };

struct input {
    const char *name;
    uint32_t line_number;
    char line[LONGEST_LINE + 8];

    jmp_buf on_error; /* the owner sets it; input_fail() leaves "FILE:LINE: cause" in `error` */
    char *error;

    gzFile file; /* NULL when reading from memory */
    const unsigned char *at, *end;
    enum { UNDECIDED, BYTES, UTF16_LITTLE, UTF16_BIG } encoding;
    bool after_carriage_return;
    unsigned char buffer[1 << 16];
};

/* "-" is stdin. Ends the program if the file cannot be opened. */
struct input *input_open(const char *path);
struct input *input_from_memory(const char *name, const void *bytes, size_t size);
void input_close(struct input *input);

/* Reads the next line into `line`; false at the end. */
bool input_next_line(struct input *input);

PRINTF_LIKE(2)
__attribute__((noreturn)) void input_fail(struct input *input, const char *format, ...);
