/* The host's version of kern/arch/riscv/machine.h. Threads stand in for harts. */
#pragma once

#include <sched.h>

#include "defs.h"
#include "events.h"

#ifndef HOST_HARTS /* tools/contention has more */
#define HOST_HARTS 8
#endif

enum { MAX_HARTS = HOST_HARTS, CACHE_LINE = 64 };

#define NEAR_GP
#ifdef __ELF__
#define READ_MOSTLY __attribute__((section("read_mostly"), aligned(CACHE_LINE)))
#elif defined(__APPLE__)
#define READ_MOSTLY __attribute__((section("__DATA,read_mostly"), aligned(CACHE_LINE)))
#else
#define READ_MOSTLY
#endif

typedef uintptr_t intr_state_t;

extern _Thread_local size_t host_hart_index;

static inline intr_state_t intr_save(void) {
    return 0;
}

static inline void intr_restore(intr_state_t state) {
    (void)state;
}

#define intr_save_for_long intr_save
#define intr_restore_after_long intr_restore

static inline size_t hart_index(void) {
    return host_hart_index;
}

#define load_shared(word) __atomic_load_n(&(word), __ATOMIC_RELAXED)
#define store_shared(word, value) __atomic_store_n(&(word), value, __ATOMIC_RELAXED)

static inline long swap_and_acquire(long *word, long value) {
    return __atomic_exchange_n(word, value, __ATOMIC_ACQUIRE);
}

static inline void store_and_release(long *word, long value) {
    __atomic_store_n(word, value, __ATOMIC_RELEASE);
}

/* Whoever starts threads on the host compacts and shrinks only after they have ended. */
static inline bool other_harts_are_running(void) {
    return false;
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
