/* ucore's console. A submission has no input, so reading from it finds nothing. */
#pragma once

#include <defs.h>
#include <stdarg.h>

void cputchar(int c);
int cputs(const char *line);
int cprintf(const char *format, ...);
int vcprintf(const char *format, va_list args);
int snprintf(char *text, size_t size, const char *format, ...);
int vsnprintf(char *text, size_t size, const char *format, va_list args);
void printfmt(void (*put)(int c, void *context), void *context, const char *format, ...);
void vprintfmt(void (*put)(int c, void *context), void *context, const char *format, va_list args);
int getchar(void);
char *readline(const char *prompt);
