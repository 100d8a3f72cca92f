/* The string functions that ucore has. */
#pragma once

#include "defs.h"

void *memset(void *to, int byte, size_t n);
void *memcpy(void *to, const void *from, size_t n);
void *memmove(void *to, const void *from, size_t n);
int memcmp(const void *a, const void *b, size_t n);
size_t strlen(const char *string);
size_t strnlen(const char *string, size_t limit);
int strcmp(const char *a, const char *b);
int strncmp(const char *a, const char *b, size_t n);
char *strchr(const char *string, int c);
char *strfind(const char *string,
              char c); /* ucore's: like strchr, but gives the end if there is no c */
char *strcpy(char *to, const char *from);
char *strncpy(char *to, const char *from, size_t n);
long strtol(const char *string, char **end, int base);
