/* What happens on each trap: the watchdog, a handler, or a failure. trap_entry.S calls trap(). */
#include "trap.h"

#include "clock.h"
#include "machine.h"
#include "panic.h"
#include "stdio.h"
#include "sv39.h"
#include "util.h"
#include "watchdog.h"

#define SOFTWARE_INTERRUPT (1UL << 63 | 1)
#define TIMER_INTERRUPT (1UL << 63 | 5)

enum { TRAP_STACK_SIZE = 4 * PGSIZE };

extern char trap_entry[];

static _Alignas(16) char trap_stacks[MAX_HARTS][TRAP_STACK_SIZE];
static bool (*exception_handlers[EXCEPTION_CAUSES])(struct trapframe *tf);

static struct timer {
    void (*handler)(struct trapframe *tf);
    size_t period_ms;
    bool is_due;
} timers[MAX_HARTS];

void trap_init(void) {
    write_csr(sscratch, trap_stacks[hart_index()] + TRAP_STACK_SIZE);
    write_csr(stvec, trap_entry);
    write_csr(sie, INTERRUPTS_ON);
    all_interrupts_restore(ALL_INTERRUPTS_ON);
}

void trap_set_handler(uintptr_t cause, bool (*handler)(struct trapframe *tf)) {
    assert(cause < EXCEPTION_CAUSES);
    exception_handlers[cause] = handler;
}

void trap_set_timer_handler(size_t period_ms, void (*handler)(struct trapframe *tf)) {
    assert(period_ms > 0 || !handler);
    intr_state_t interrupts = all_interrupts_save();
    timers[hart_index()] = (struct timer){handler, period_ms, false};
    if (handler)
        clock_set_deadline(HANDLER_DEADLINE, period_ms);
    else
        clock_cancel_deadline(HANDLER_DEADLINE);
    all_interrupts_restore(interrupts);
}

static const char *name_of(uintptr_t cause) {
    static const char *const names[] = {
        [0] = "misaligned instruction",
        [1] = "instruction access fault",
        [2] = "illegal instruction",
        [3] = "breakpoint",
        [4] = "misaligned load",
        [5] = "load access fault",
        [6] = "misaligned store",
        [7] = "store access fault",
        [FETCH_PAGE_FAULT] = "instruction page fault",
        [LOAD_PAGE_FAULT] = "load page fault",
        [STORE_PAGE_FAULT] = "store page fault",
    };
    return cause < LENGTH(names) && names[cause] ? names[cause] : "unexpected trap";
}

static size_t stack_size(void) {
    return hart_stack_guard(hart_index() + 1) - hart_stack_guard(hart_index()) - PGSIZE;
}

static bool is_stack_overflow(const struct trapframe *tf) {
    uintptr_t guard = hart_stack_guard(hart_index());
    return tf->gpr.sp < guard + PGSIZE || tf->badvaddr - guard < PGSIZE;
}

__attribute__((noreturn)) static void fail_at(const struct trapframe *tf) {
    last_failure = (struct failure){.pc = tf->epc,
                                    .caller = tf->gpr.ra - 1,
                                    .cause = tf->cause,
                                    .address = tf->badvaddr,
                                    .timed_out = tf->cause == TIMER_INTERRUPT};
    if (last_failure.timed_out)
        snprintf(last_failure.message, sizeof(last_failure.message),
                 "endless loop: time ran out at pc %#lx", tf->epc);
    else if (is_stack_overflow(tf))
        snprintf(
            last_failure.message, sizeof(last_failure.message),
            "stack overflow: %s (cause %lu) at pc %#lx, address %#lx; the stack's limit is %lu KiB",
            name_of(tf->cause), tf->cause, tf->epc, tf->badvaddr, stack_size() / 1024);
    else
        snprintf(last_failure.message, sizeof(last_failure.message),
                 "trap: %s (cause %lu) at pc %#lx, address %#lx", name_of(tf->cause), tf->cause,
                 tf->epc, tf->badvaddr);
    fail();
}

/* The watchdog goes on watching while a handler runs. */
static intr_state_t enter_handler(void) {
    intr_state_t interrupts = intr_save();
    all_interrupts_restore(ALL_INTERRUPTS_ON);
    return interrupts;
}

static void leave_handler(intr_state_t interrupts) {
    all_interrupts_save();
    intr_restore(interrupts);
}

/* This may interrupt code that holds a lock, so it leaves the handler to a software interrupt. */
static void on_timer_interrupt(const struct trapframe *tf) {
    struct timer *timer = &timers[hart_index()];
    clock_deadline_reached(SLEEP_DEADLINE);
    if (clock_deadline_reached(HANDLER_DEADLINE)) {
        timer->is_due = true;
        set_csr(sip, INTERRUPTS_ON);
        clock_set_deadline(HANDLER_DEADLINE, timer->period_ms);
    }
    if (clock_deadline_reached(WATCHDOG_DEADLINE) && watchdog_expired())
        fail_at(tf);
}

static void on_software_interrupt(struct trapframe *tf) {
    struct timer *timer = &timers[hart_index()];
    clear_csr(sip, INTERRUPTS_ON);
    watchdog_saw_interrupt();
    if (!timer->is_due)
        return;
    timer->is_due = false;
    intr_state_t interrupts = enter_handler();
    timer->handler(tf);
    leave_handler(interrupts);
}

/* Some harts fault instead of setting an entry's accessed and dirty bits themselves. */
static bool only_lacks_accessed_or_dirty(const struct trapframe *tf) {
    unsigned access = tf->cause == LOAD_PAGE_FAULT    ? PTE_R
                      : tf->cause == STORE_PAGE_FAULT ? PTE_W
                      : tf->cause == FETCH_PAGE_FAULT ? PTE_X
                                                      : 0;
    pte_t *root = KADDR((read_csr(satp) & SATP_FRAME_MASK) << PGSHIFT);
    return access && sv39_record_access(root, tf->badvaddr, access);
}

static bool handle_exception(struct trapframe *tf) {
    if (only_lacks_accessed_or_dirty(tf))
        return true;
    bool is_in_a_handler = tf->gpr.sp - (uintptr_t)trap_stacks <= sizeof(trap_stacks);
    if (is_in_a_handler || is_stack_overflow(tf) || tf->cause >= EXCEPTION_CAUSES ||
        !exception_handlers[tf->cause])
        return false;
    intr_state_t interrupts = enter_handler();
    bool handled = exception_handlers[tf->cause](tf);
    leave_handler(interrupts);
    return handled;
}

void trap(struct trapframe *tf) {
    if (tf->cause == TIMER_INTERRUPT)
        on_timer_interrupt(tf);
    else if (tf->cause == SOFTWARE_INTERRUPT)
        on_software_interrupt(tf);
    else if (!handle_exception(tf))
        fail_at(tf);
}
