#include "trap.h"

#include "harts.h"
#include "machine.h"
#include "mmu.h"
#include "panic.h"
#include "stdio.h"
#include "util.h"
#include "watchdog.h"

#define TIMER_INTERRUPT (1UL << 63 | 5)

extern char trap_entry[];

static _Alignas(16) char trap_stacks[MAX_HARTS][PGSIZE];

void trap_init(void) {
    write_csr(sscratch, trap_stacks[hart_index()] + PGSIZE);
    write_csr(stvec, trap_entry);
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

void trap(uintptr_t sp, uintptr_t ra) {
    uintptr_t cause = read_csr(scause), pc = read_csr(sepc), address = read_csr(stval);
    if (cause == TIMER_INTERRUPT && !watchdog_expired())
        return;
    last_failure = (struct failure){.pc = pc, .caller = ra - 1, .cause = cause, .address = address};
    uintptr_t guard = hart_stack_guard(hart_index());
    bool overflow = sp < guard + PGSIZE || address - guard < PGSIZE;
    if (cause == TIMER_INTERRUPT)
        snprintf(last_failure.message, sizeof(last_failure.message),
                 "endless loop: time ran out at pc %#lx", pc);
    else
        snprintf(last_failure.message, sizeof(last_failure.message),
                 "%s: %s (cause %lu) at pc %#lx, address %#lx",
                 overflow ? "stack overflow" : "trap", name_of(cause), cause, pc, address);
    fail();
}
