/* What portable code needs from the processor. kern/arch/host/machine.h is the host's version. */
#pragma once

#include "defs.h"
#include "events.h"

enum { MAX_HARTS = 8, INTERRUPTS_ON = 1 << 1 /* sstatus.SIE */ };

#define read_csr(name)                                                                             \
    ({                                                                                             \
        uintptr_t csr_value;                                                                       \
        __asm__ volatile("csrr %0, " #name : "=r"(csr_value) : : "memory");                        \
        csr_value;                                                                                 \
    })
#define write_csr(name, value) __asm__ volatile("csrw " #name ", %0" : : "r"(value) : "memory")

/* For a hot array: kernel.ld puts it where one instruction finds it, as it does every scalar. */
#define NEAR_GP __attribute__((section(".sdata.near")))

typedef uintptr_t intr_state_t;

static inline intr_state_t intr_save(void) {
    intr_state_t sstatus;
    __asm__ volatile("csrrci %0, sstatus, %1" : "=r"(sstatus) : "i"(INTERRUPTS_ON) : "memory");
    return sstatus & INTERRUPTS_ON;
}

static inline void intr_restore(intr_state_t state) {
    __asm__ volatile("csrs sstatus, %0" : : "r"(state) : "memory");
}

/* 0 for the boot hart, then 1, 2... whatever their ids. entry.S leaves it in tp. */
static inline size_t hart_index(void) {
    size_t index;
    __asm__("mv %0, tp" : "=r"(index));
    return index;
}

static inline void hart_relax(void) {}

/* Forgets the cached leaf entry for one address. */
static inline void tlb_flush_page(uintptr_t va) {
    __asm__ volatile("sfence.vma %0, zero" : : "r"(va) : "memory");
}

/* Forgets everything, which is the only way to drop a cached pointer to a table. */
static inline void tlb_flush_all(void) {
    __asm__ volatile("sfence.vma" : : : "memory");
}

static inline uint64_t instructions_retired(void) {
    return read_csr(instret);
}
