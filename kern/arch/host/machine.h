/* The host's version of kern/arch/riscv/machine.h. Threads stand in for harts. */
#pragma once

#include <sched.h>

#include "defs.h"
#include "events.h"

enum { MAX_HARTS = 8 };

#define NEAR_GP

typedef uintptr_t intr_state_t;

extern _Thread_local size_t host_hart_index;

static inline intr_state_t intr_save(void) {
    return 0;
}

static inline void intr_restore(intr_state_t state) {
    (void)state;
}

static inline size_t hart_index(void) {
    return host_hart_index;
}

static inline void hart_relax(void) {
    sched_yield();
}

static inline void tlb_flush_page(uintptr_t va) {
    (void)va;
}

static inline void tlb_flush_all(void) {}

/* Only the kernel can count instructions. */
static inline uint64_t instructions_retired(void) {
    return 0;
}
