/* Formatted output. Whoever links this supplies cputchar(). */
#pragma once

#include <stdarg.h>

#include "defs.h"

void cputchar(int c);
int cputs(const char *line);
__attribute__((format(printf, 1, 2))) int cprintf(const char *format, ...);
int vcprintf(const char *format, va_list args);

__attribute__((format(printf, 3, 4))) int snprintf(char *text, size_t size, const char *format,
                                                   ...);
int vsnprintf(char *text, size_t size, const char *format, va_list args);
