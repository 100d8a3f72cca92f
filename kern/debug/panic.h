/* How every failure ends: a panic, a trap or the watchdog. */
#pragma once

#include "machine.h"

struct failure {
    char message[256];
    uintptr_t pc, caller;
    uintptr_t cause, address; /* of a trap */
    int line;                 /* of a panic or an assertion; the message starts with its file */
    bool timed_out;
};

/* Each hart has its own, because several may fail at once. */
extern struct failure last_failures[MAX_HARTS];
#define last_failure (last_failures[hart_index()])

/* Returns to catch_panic() if it is waiting; otherwise prints `last_failure` and powers off. */
__attribute__((noreturn)) void fail(void);

/* For a library function, whose own line would say nothing. `line` is the caller's, or 0. */
__attribute__((noreturn, format(printf, 3, 4))) void panic_from(const void *caller, int line,
                                                                const char *format, ...);
