/* Errors, users' text and the terminal, for all of pmmlab. */
#pragma once

#include <jansson.h>
#include <regex.h>

#include "core/text.h"

/* ---- base.c: errors, memory and strings, for all of pmmlab ---- */

enum status { STATUS_DONE, STATUS_FELL_SHORT, STATUS_BAD_INPUT };

/* Why something could not be done. It starts as {0}, and keeps the first cause that it is told. */
struct error {
    char *message;
    bool names_its_line; /* the message starts with "FILE:LINE: " */
};

/* Returns false, for the caller to pass on. */
PRINTF_LIKE(2) bool set_error(struct error *error, const char *format, ...);

/* Prints "pmmlab: ..." to stderr. */
PRINTF_LIKE(1) void note(const char *format, ...);

/* Only commands/ ends the program, unless memory runs out. The status is STATUS_BAD_INPUT. */
__attribute__((noreturn)) void end_program(const char *message);

/* If it is set, end_program() hands its message to this instead of printing it. */
extern void (*hear_last_words)(const char *message);

/* A 64-bit FNV-1a hash, which goes on from an earlier one. */
#define FIRST_FINGERPRINT 0xcbf29ce484222325
uint64_t fingerprint_with(uint64_t fingerprint, const void *bytes, size_t size);

/* A FILE that collects a string, for what may also be printed. */
struct text {
    FILE *file;
    char *string;
    size_t length;
};
FILE *text_open(struct text *text);
char *text_close(struct text *text);

/* ---- user_text.c: users' text may be in any encoding, and may hold control characters ---- */

/* A copy that is valid UTF-8 and cannot steer a terminal. Only `multiline` text keeps newlines. */
char *printable(const char *string, bool multiline);

/* Like text_close(), with a result that is printable and keeps its newlines. */
char *text_close_printable(struct text *text);

/* Adds printable lines to a string, which may be NULL. */
PRINTF_LIKE(2) void add_lines(char **lines, const char *format, ...);

/* Writes each line after the prefix. `text` may be NULL. */
void write_lines(FILE *file, const char *prefix, const char *text);

/* With spaces after it, to fill so many of a terminal's cells. */
char *padded(const char *text, size_t width);

/* A JSON string with everything kept, except that bytes which are not UTF-8 become U+FFFD. */
json_t *json_text(const char *string);

const char *json_string_at(const json_t *object, const char *key); /* "" if there is none */
double json_number_at(const json_t *object, const char *key);

/* ---- pattern.c ---- */

/* Matching text against POSIX extended regular expressions, in any letter case. */

enum { MOST_GROUPS = 12 };

struct match {
    const char *text;
    regmatch_t groups[MOST_GROUPS];
};

/* `pattern` must be a literal, since it is compiled once. `match` may be NULL. */
bool matches(const char *pattern, const char *text, struct match *match);

/* A copy of what a group in brackets matched; "" if it took no part. Group 0 is the whole. */
char *match_group(const struct match *match, size_t group);

/* ---- terminal.c ---- */

/* Colour, width and progress. Output that is not a terminal gets none of them. */

#define RED "\033[31m"
#define GREEN "\033[32m"
#define BOLD "\033[1m"
#define PLAIN "\033[0m"

/* The escape sequence, or "" if stdout takes no colour. */
const char *colour(const char *escape);

size_t terminal_width(void);

/* These print a paragraph, broken at spaces to fit. */
void print_wrapped(const char *text);
void print_indented(const char *indent, const char *text);

void progress_show(const char *label, size_t done, size_t total);
void progress_clear(void);

/* Shows progress, after the advice if there is any. A signal handler may call it. */
void progress_of_slow_run(size_t done, size_t total, const char *advice);

/* Only the parent shows progress. */
void terminal_enter_worker(void);
