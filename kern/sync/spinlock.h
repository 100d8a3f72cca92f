/* A test-and-set lock. Mask interrupts before taking it. */
#pragma once

#include "machine.h"

struct spinlock {
    int held;
};

static inline void spin_lock(struct spinlock *lock) {
    while (__builtin_expect(__atomic_exchange_n(&lock->held, 1, __ATOMIC_ACQUIRE), 0))
        hart_relax();
}

static inline void spin_unlock(struct spinlock *lock) {
    __atomic_store_n(&lock->held, 0, __ATOMIC_RELEASE);
}
