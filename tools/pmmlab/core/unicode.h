/* Users' text may be in any encoding, and may hold control characters. */
#pragma once

#include <jansson.h>

#include "defs.h"

#define NOT_UTF8 UINT32_MAX

/* Reads one character and moves past it; a byte that starts none gives NOT_UTF8. */
uint32_t utf8_next(const char **at);
size_t utf8_encode(uint32_t character, char bytes[4]);

/* How many terminal cells a string takes. */
size_t display_width(const char *string);

/* A copy that is valid UTF-8 and cannot steer a terminal. Only `multiline` text keeps newlines. */
char *printable(const char *string, bool multiline);

/* A JSON string with everything kept, except that bytes which are not UTF-8 become U+FFFD. */
json_t *json_text(const char *string);

const char *json_string_at(const json_t *object, const char *key); /* "" if there is none */
double json_number_at(const json_t *object, const char *key);
