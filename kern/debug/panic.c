#include "panic.h"

#include "assert.h"
#include "console.h"
#include "machine.h"
#include "power.h"
#include "stdio.h"

struct failure last_failure;

/* recover.S: the first returns true if the second was called with the stack pointer that it saved.
 */
bool call_recoverably(void (*action)(void *), void *argument, uintptr_t *saved_sp);
__attribute__((noreturn)) void recover(uintptr_t saved_sp);

static uintptr_t recovery_sp;

const char *catch_panic(void (*action)(void *), void *argument) {
    uintptr_t outer = recovery_sp;
    intr_state_t interrupts = intr_save();
    intr_restore(interrupts);
    bool failed = call_recoverably(action, argument, &recovery_sp);
    recovery_sp = outer;
    intr_restore(interrupts);
    return failed ? last_failure.message : NULL;
}

void fail(void) {
    static int reported;
    intr_save();
    if (recovery_sp && hart_index() == 0)
        recover(recovery_sp);
    console_capture(NULL, 0);
    if (!__atomic_exchange_n(&reported, 1, __ATOMIC_RELAXED))
        cprintf("kernel panic: %s\n", last_failure.message);
    else if (hart_index() != 0) /* let the first hart finish its message */
        for (;;)
            __asm__ volatile("wfi");
    power_off(false);
}

void panic_at(const char *file, int line, const char *format, ...) {
    char reason[sizeof(last_failure.message)];
    va_list args;
    va_start(args, format);
    vsnprintf(reason, sizeof(reason), format, args);
    va_end(args);
    last_failure = (struct failure){.pc = (uintptr_t)__builtin_return_address(0) - 1};
    snprintf(last_failure.message, sizeof(last_failure.message), "%s:%d: %s", file, line, reason);
    fail();
}
