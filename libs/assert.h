/* Stopping with a reason. The kernel and the host each supply panic_at(). */
#pragma once

__attribute__((noreturn, cold, format(printf, 3, 4))) void panic_at(const char *file, int line,
                                                                    const char *format, ...);

#define panic(...) panic_at(__FILE__, __LINE__, __VA_ARGS__)

#undef assert
#define assert(condition) ((condition) ? (void)0 : panic("assertion failed: %s", #condition))

/* Runs action(argument), for tests that expect a panic. Returns its message, or NULL if none came.
 * After a panic no lock is held, and interrupts are as they were before the action. */
const char *catch_panic(void (*action)(void *), void *argument);

/* Passes on the panic that was caught last, as if it had not been. */
__attribute__((noreturn)) void panic_again(void);
