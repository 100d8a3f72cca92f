/* As much of the C library as a malloc needs. Each of the usual headers leads here. */
#pragma once

#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

typedef long ssize_t, off_t;

#define PROT_NONE 0
#define PROT_READ 1
#define PROT_WRITE 2
#define PROT_EXEC 4
#define MAP_SHARED 1
#define MAP_PRIVATE 2
#define MAP_ANONYMOUS 0x20
#define MAP_ANON MAP_ANONYMOUS
#define MAP_FAILED ((void *)-1)
void *mmap(void *hint, size_t length, int protection, int flags, int file, off_t offset);
int munmap(void *start, size_t length);

#define _SC_PAGESIZE 30
#define _SC_PAGE_SIZE _SC_PAGESIZE
#define sysconf(name) ((name) == _SC_PAGESIZE ? 4096L : -1L)
#define getpagesize() 4096

#define ENOMEM 12
#define EINVAL 22
extern int errno;

void *memset(void *to, int byte, size_t n);
void *memcpy(void *to, const void *from, size_t n);
void *memmove(void *to, const void *from, size_t n);
int memcmp(const void *a, const void *b, size_t n);
size_t strlen(const char *string);
int strcmp(const char *a, const char *b);
char *strcpy(char *to, const char *from);
char *strncpy(char *to, const char *from, size_t n);
#define bzero(to, n) ((void)memset(to, 0, n))
#define strerror(number) ((number) == ENOMEM ? "Cannot allocate memory" : "Invalid argument")

typedef struct pmmlab_stream FILE;
#define stdout ((FILE *)0)
#define stderr ((FILE *)0)
int printf(const char *format, ...) __asm__("cprintf");
int fprintf(FILE *stream, const char *format, ...);
int snprintf(char *to, size_t size, const char *format, ...);
#define puts(text) printf("%s\n", text)
#define fputs(text, stream) printf("%s", text)
#define putchar(c) printf("%c", c)
#define perror(text) ((void)printf("%s: %s\n", text, strerror(errno)))
#define fflush(stream) ((void)(stream))

#define EXIT_SUCCESS 0
#define EXIT_FAILURE 1
__attribute__((noreturn)) void pmmlab_panic(const char *file, int line, const char *format,
                                            ...) __asm__("panic_at");
#define abort() pmmlab_panic(__FILE__, __LINE__, "abort()")
#define exit(status) pmmlab_panic(__FILE__, __LINE__, "exit(%d)", status)
#define assert(condition)                                                                          \
    ((condition) ? (void)0 : pmmlab_panic(__FILE__, __LINE__, "assertion failed: %s", #condition))

/* There is one thread. */
typedef int pthread_mutex_t;
#define PTHREAD_MUTEX_INITIALIZER 0
#define pthread_mutex_lock(mutex) ((void)(mutex), 0)
#define pthread_mutex_unlock(mutex) ((void)(mutex), 0)
