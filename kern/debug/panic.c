/* Panics, and catching them. */
#include "panic.h"

#include "assert.h"
#include "board.h"
#include "console.h"
#include "harts.h"
#include "stdio.h"
#include "sync.h"

struct failure last_failures[MAX_HARTS];

/* recover.S: the first returns true if the second was called with the stack pointer that
 * it saved. */
bool call_recoverably(void (*action)(void *), void *argument, uintptr_t *saved_sp);
__attribute__((noreturn)) void recover(uintptr_t saved_sp);

/* The innermost catch_panic(), which is always the boot hart's. */
static struct catcher {
    uintptr_t saved_sp;
    bool among_other_harts;
} catcher;

const char *catch_panic(void (*action)(void *), void *argument) {
    if (hart_index() != 0) {
        action(argument);
        return NULL;
    }
    struct catcher outer = catcher;
    intr_state_t interrupts = read_csr(sie) & INTERRUPTS_ON;
    intr_state_t all_interrupts = read_csr(sstatus) & ALL_INTERRUPTS_ON;
    uintptr_t trap_stack = read_csr(sscratch);
    unsigned long_work = long_work_depth[0];
    catcher.among_other_harts = other_harts_are_running();
    bool failed = call_recoverably(action, argument, &catcher.saved_sp);
    catcher = outer;
    if (!failed)
        return NULL;
    if (!other_harts_are_running())
        spin_unlock_all();
    long_work_depth[0] = long_work;
    write_csr(sscratch, trap_stack);
    intr_restore(interrupts);
    all_interrupts_restore(all_interrupts);
    return last_failure.message;
}

/* While other harts run, their locks cannot be told from this hart's. Then a panic is caught only
 * inside their shared work, and only if unmasked interrupts prove that this hart holds no lock. */
static bool can_be_caught(void) {
    if (!catcher.saved_sp || hart_index() != 0)
        return false;
    return !other_harts_are_running() ||
           (catcher.among_other_harts && (read_csr(sie) & INTERRUPTS_ON));
}

void fail(void) {
    static bool is_the_reporter[MAX_HARTS]; /* it comes here again if the printing fails */
    static int is_being_reported;
    all_interrupts_save();
    bool caught = can_be_caught();
    intr_save();
    if (caught)
        recover(catcher.saved_sp);
    console_capture(NULL, 0);
    if (!__atomic_exchange_n(&is_being_reported, 1, __ATOMIC_RELAXED)) {
        is_the_reporter[hart_index()] = true;
        cprintf("kernel panic: %s\n", last_failure.message);
    }
    while (!is_the_reporter[hart_index()]) /* let the first hart finish its message */
        __asm__ volatile("wfi");
    power_off(false);
}

void panic_again(void) {
    fail();
}

void panic_from(const void *caller, int line, const char *format, ...) {
    last_failure = (struct failure){.pc = (uintptr_t)caller - 1, .line = line};
    va_list args;
    va_start(args, format);
    vsnprintf(last_failure.message, sizeof(last_failure.message), format, args);
    va_end(args);
    fail();
}

void panic_at(const char *file, int line, const char *format, ...) {
    char reason[sizeof(last_failure.message)];
    va_list args;
    va_start(args, format);
    vsnprintf(reason, sizeof(reason), format, args);
    va_end(args);
    last_failure = (struct failure){.pc = (uintptr_t)__builtin_return_address(0) - 1, .line = line};
    snprintf(last_failure.message, sizeof(last_failure.message), "%s:%d: %s", file, line, reason);
    fail();
}
