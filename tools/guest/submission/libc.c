/* The rest of the C library that a malloc may call, under the names that glibc's headers use. There
 * is one thread, and every stream is the console. */
#include "panic.h"
#include "stdio.h"
#include "string.h"
#include "submission.h"

enum { SC_PAGESIZE = 30, SC_NPROCESSORS_CONF = 83, SC_NPROCESSORS_ONLN = 84 };

void *stdout, *stderr;
char **environ = (char *[]){NULL};

int vprintf(const char *format, va_list args) {
    return vcprintf(format, args);
}

int vfprintf(void *stream, const char *format, va_list args) {
    (void)stream;
    return vcprintf(format, args);
}

int fprintf(void *stream, const char *format, ...) {
    va_list args;
    va_start(args, format);
    int length = vfprintf(stream, format, args);
    va_end(args);
    return length;
}

int dprintf(void *file, const char *format, ...) __attribute__((alias("fprintf")));

int printf(const char *format, ...) {
    va_list args;
    va_start(args, format);
    int length = vcprintf(format, args);
    va_end(args);
    return length;
}

int sprintf(char *to, const char *format, ...) {
    va_list args;
    va_start(args, format);
    int length = vsnprintf(to, PGSIZE, format, args);
    va_end(args);
    return length;
}

int puts(const char *line) {
    return cputs(line);
}

int fputs(const char *text, void *stream) {
    return fprintf(stream, "%s", text);
}

int putchar(int c) {
    cputchar(c);
    return c;
}

long write(int file, const char *bytes, size_t size) {
    (void)file;
    for (size_t i = 0; i < size; i++)
        cputchar(bytes[i]);
    return (long)size;
}

char *strerror(int number) {
    static char text[24];
    snprintf(text, sizeof(text), "error %d", number);
    return text;
}

void perror(const char *text) {
    cputs(text);
}

void bzero(void *to, size_t size) {
    memset(to, 0, size);
}

int getpagesize(void) {
    return PGSIZE;
}

long sysconf(int name) {
    if (name == SC_NPROCESSORS_CONF || name == SC_NPROCESSORS_ONLN)
        return 1;
    return name == SC_PAGESIZE ? PGSIZE : -1;
}

/* Neither the present limit nor the highest is set. */
int getrlimit(int resource, uint64_t limits[2]) {
    (void)resource;
    limits[0] = limits[1] = UINT64_MAX;
    return 0;
}

int pthread_once(int *has_run, void (*function)(void)) {
    if (!*has_run) {
        *has_run = true;
        function();
    }
    return 0;
}

void __assert_fail(const char *condition, const char *file, unsigned line, const char *function) {
    (void)function;
    panic_from(CALLER, (int)line, "%s:%u: assertion failed: %s", file, line, condition);
}

void abort(void) {
    panic_from(CALLER, 0, "it called abort()");
}

void exit(int status) {
    panic_from(CALLER, 0, "it called exit(%d)", status);
}

/* For each of these 0 means success, or that there is no such variable. */
static long nothing_to_do(void) {
    return 0;
}

#define DOES_NOTHING(name) long name(void) __attribute__((alias("nothing_to_do")))

DOES_NOTHING(fflush);
DOES_NOTHING(getenv);
DOES_NOTHING(atexit);
DOES_NOTHING(madvise);
DOES_NOTHING(mprotect);
DOES_NOTHING(pthread_atfork);
DOES_NOTHING(pthread_mutex_init);
DOES_NOTHING(pthread_mutex_destroy);
DOES_NOTHING(pthread_mutex_lock);
DOES_NOTHING(pthread_mutex_trylock);
DOES_NOTHING(pthread_mutex_unlock);
DOES_NOTHING(pthread_mutexattr_init);
DOES_NOTHING(pthread_mutexattr_settype);
