/* The machine of the model test. It stands in for tools/host/machine.h. */
#pragma once

#include "defs.h"
#include "events.h"

enum { MAX_HARTS = 4, CACHE_LINE = 64 };

#define NEAR_GP
#define READ_MOSTLY

typedef uintptr_t intr_state_t;

/* harts.c */
intr_state_t intr_save(void);
void intr_restore(intr_state_t state);
size_t hart_index(void);
void hart_relax(void);
void after_release(void);
bool other_harts_are_running(void);

#define intr_save_for_long intr_save
#define intr_restore_after_long intr_restore

/* tlb.c */
void tlb_flush_page(uintptr_t va);
void tlb_flush_all(void);

#define load_shared(word) __atomic_load_n(&(word), __ATOMIC_RELAXED)
#define store_shared(word, value) __atomic_store_n(&(word), value, __ATOMIC_RELAXED)
#define swap_and_acquire(word, value) __atomic_exchange_n(word, value, __ATOMIC_ACQUIRE)
#define store_and_release(word, value)                                                             \
    (__atomic_store_n(word, value, __ATOMIC_RELEASE), after_release())
