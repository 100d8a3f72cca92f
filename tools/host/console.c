/* The kernel's console and panic, on the C library. */
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "assert.h"
#include "sync.h"

_Thread_local size_t host_hart_index;

static _Thread_local sigjmp_buf *recovery;
static _Thread_local char message[256];

/* Not to stdout: that is for results, which a manager's debugging output must not spoil. */
int cprintf(const char *format, ...) {
    va_list args;
    va_start(args, format);
    int length = vfprintf(stderr, format, args);
    va_end(args);
    return length;
}

int cputs(const char *line) {
    return cprintf("%s\n", line);
}

void cputchar(int c) {
    fputc(c, stderr);
}

void panic_at(const char *file, int line, const char *format, ...) {
    size_t length = (size_t)snprintf(message, sizeof(message) / 2, "%.100s:%d: ", file, line);
    va_list args;
    va_start(args, format);
    vsnprintf(message + length, sizeof(message) - length, format, args);
    va_end(args);
    panic_again();
}

void panic_again(void) {
    if (recovery)
        siglongjmp(*recovery, 1);
    fprintf(stderr, "panic: %s\n", message);
    _Exit(1);
}

const char *catch_panic(void (*action)(void *), void *argument) {
    sigjmp_buf here, *outer = recovery;
    recovery = &here;
    if (sigsetjmp(here, true)) {
        recovery = outer;
        spin_unlock_all();
        return message;
    }
    action(argument);
    recovery = outer;
    return NULL;
}
