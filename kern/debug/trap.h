/* Traps. One that no handler takes is a failure, reported with its cause, pc and address. */
#pragma once

#include "defs.h"

enum { FETCH_PAGE_FAULT = 12, LOAD_PAGE_FAULT = 13, STORE_PAGE_FAULT = 15, EXCEPTION_CAUSES = 16 };

/* The registers x0 to x31, under ucore's names. */
struct pushregs {
    uintptr_t zero, ra, sp, gp, tp, t0, t1, t2, s0, s1, a0, a1, a2, a3, a4, a5, a6, a7;
    uintptr_t s2, s3, s4, s5, s6, s7, s8, s9, s10, s11, t3, t4, t5, t6;
};

/* The interrupted code. It goes on at `epc`, with whatever a handler has changed here. */
struct trapframe {
    struct pushregs gpr;
    uintptr_t status, epc, badvaddr, cause;
};

/* Every hart calls this first. */
void trap_init(void);

/*
 * Handlers run with interrupts masked, on a stack of 16 KiB. They may allocate and change mappings,
 * but a handler that faults is a failure. NULL removes one.
 */

/* For one cause of exceptions. The handler returns false if the fault is a real error. */
void trap_set_handler(uintptr_t cause, bool (*handler)(struct trapframe *tf));

/* Called on this hart every `period_ms`. While a lock is held, the call waits. */
void trap_set_timer_handler(size_t period_ms, void (*handler)(struct trapframe *tf));
