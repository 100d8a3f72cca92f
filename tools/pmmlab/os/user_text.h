/* Users' text may be in any encoding, and may hold control characters. */
#pragma once

#include <jansson.h>

#include "core/unicode.h"
#include "os/base.h"

/* A copy that is valid UTF-8 and cannot steer a terminal. Only `multiline` text keeps newlines. */
char *printable(const char *string, bool multiline);

/* Like text_close(), with a result that is printable and keeps its newlines. */
char *text_close_printable(struct text *text);

/* Adds printable lines to a string, which may be NULL. */
PRINTF_LIKE(2) void add_lines(char **lines, const char *format, ...);

/* A JSON string with everything kept, except that bytes which are not UTF-8 become U+FFFD. */
json_t *json_text(const char *string);

const char *json_string_at(const json_t *object, const char *key); /* "" if there is none */
double json_number_at(const json_t *object, const char *key);
