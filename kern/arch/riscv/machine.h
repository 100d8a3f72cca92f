/* What portable code needs from the processor. tools/host/machine.h is the host's version. */
#pragma once

#define HART_STACK_STRIDE 20480 /* a guard page and 16 KiB; kernel.ld leaves the room */

#ifndef __ASSEMBLER__

#include "defs.h"
#include "events.h"

enum { MAX_HARTS = 8 };

#define read_csr(name)                                                                             \
    ({                                                                                             \
        uintptr_t csr_value;                                                                       \
        __asm__ volatile("csrr %0, " #name : "=r"(csr_value) : : "memory");                        \
        csr_value;                                                                                 \
    })
#define write_csr(name, value) __asm__ volatile("csrw " #name ", %0" : : "r"(value) : "memory")
#define set_csr(name, bits) __asm__ volatile("csrs " #name ", %0" : : "r"(bits) : "memory")
#define clear_csr(name, bits) __asm__ volatile("csrc " #name ", %0" : : "r"(bits) : "memory")

/* For a hot array: kernel.ld puts it where one instruction finds it, as it does every scalar. */
#define NEAR_GP __attribute__((section(".sdata.near")))

/* For a variable that every hart reads and that hardly changes. kernel.ld keeps these on cache
 * lines that nothing else writes to. */
#define READ_MOSTLY __attribute__((section(".sdata.read_mostly")))

enum { CACHE_LINE = 64 };

/*
 * There are two levels of masking. intr_save() masks the software interrupt, through which every
 * interrupt handler is run (kern/debug/trap.c). The timer still reaches the watchdog, so a loop
 * under a lock is noticed. all_interrupts_save() masks that too.
 */
enum {
    INTERRUPTS_ON = 1 << 1,     /* sie.SSIE; the same bit of sip raises the interrupt */
    TIMER_ON = 1 << 5,          /* sie.STIE */
    ALL_INTERRUPTS_ON = 1 << 1, /* sstatus.SIE */
};

typedef uintptr_t intr_state_t;

static inline intr_state_t intr_save(void) {
    intr_state_t sie;
    __asm__ volatile("csrrci %0, sie, %1" : "=r"(sie) : "i"(INTERRUPTS_ON) : "memory");
    return sie & INTERRUPTS_ON;
}

static inline void intr_restore(intr_state_t state) {
    set_csr(sie, state);
}

static inline intr_state_t all_interrupts_save(void) {
    intr_state_t state = read_csr(sstatus) & ALL_INTERRUPTS_ON;
    clear_csr(sstatus, ALL_INTERRUPTS_ON);
    return state;
}

static inline void all_interrupts_restore(intr_state_t state) {
    set_csr(sstatus, state);
}

/* 0 for the boot hart, then 1, 2... whatever their ids. entry.S leaves it in tp. */
register size_t thread_pointer __asm__("tp");

static inline size_t hart_index(void) {
    return thread_pointer;
}

/* For a word that one hart may read while another writes it. They order nothing. */
#define load_shared(word) (*(const volatile __typeof__(word) *)&(word))
#define store_shared(word, value) (*(volatile __typeof__(word) *)&(word) = (value))

/* GCC 12 spends a needless instruction on this when it is written as an atomic. */
static inline long swap_and_acquire(volatile long *word, long value) {
    long old;
    __asm__ volatile("amoswap.d.aq %0, %2, %1" : "=r"(old), "+A"(*word) : "r"(value) : "memory");
    return old;
}

/* GCC 12 makes a releasing store an atomic swap, which costs a real processor more than this. */
static inline void store_and_release(volatile long *word, long value) {
    __asm__ volatile("fence rw, w" : : : "memory");
    *word = value;
}

bool other_harts_are_running(void);

/* The watchdog clears it, and so learns whether a hart is only waiting for another. */
extern volatile bool hart_has_waited[MAX_HARTS];

/* Call it in every turn of a loop that waits for another hart. */
static inline void hart_relax(void) {
    hart_has_waited[hart_index()] = true;
}

/* For work that is known to end but may take seconds, which the watchdog would call a loop. */
extern volatile unsigned long_work_depth[MAX_HARTS];

static inline intr_state_t intr_save_for_long(void) {
    intr_state_t state = intr_save();
    long_work_depth[hart_index()]++;
    return state;
}

static inline void intr_restore_after_long(intr_state_t state) {
    long_work_depth[hart_index()]--;
    intr_restore(state);
}

extern char stacks_start[], boot_stack_top[];

/* The unmapped page under a hart's stack. */
static inline uintptr_t hart_stack_guard(size_t index) {
    return index ? (uintptr_t)boot_stack_top + (index - 1) * HART_STACK_STRIDE
                 : (uintptr_t)stacks_start;
}

static inline void tlb_flush_this_hart(void) {
    __asm__ volatile("sfence.vma" : : : "memory");
}

/* Makes every running hart forget the cached leaf entry for one address. */
void tlb_flush_page(uintptr_t va);

/* Makes them forget everything, which is the only way to drop a cached pointer to a table. */
void tlb_flush_all(void);
extern size_t full_tlb_flushes; /* for the boot's check */

static inline uint64_t instructions_retired(void) {
    return read_csr(instret);
}

#endif
