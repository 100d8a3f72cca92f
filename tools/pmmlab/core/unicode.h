/* Reading and writing UTF-8. */
#pragma once

#include "defs.h"

#define NOT_UTF8 UINT32_MAX

/* Reads one character and moves past it; a byte that starts none gives NOT_UTF8. */
uint32_t utf8_next(const char **at);
size_t utf8_write(uint32_t character, char bytes[4]);

/* The longest start of the text that has at most `most` bytes, and ends with a whole character. */
size_t utf8_cut(const char *text, size_t most);

/* How many terminal cells a character or a string takes. */
size_t character_width(uint32_t c);
size_t display_width(const char *string);
