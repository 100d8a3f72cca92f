/*
 * Mutual exclusion: masking keeps out this hart's interrupts, and a spinlock keeps out other harts.
 * Mask interrupts before taking a lock.
 *
 * A lock is held while it contains the current generation. When a panic is caught, the code that
 * held locks will never release them, so catch_panic() starts a new generation. That releases every
 * lock at once, and costs nothing while all goes well.
 */
#pragma once

#include "machine.h"

struct spinlock {
    long held; /* an int would have to be widened after each swap */
};

extern long lock_generation; /* never 0 */

static inline void spin_lock(struct spinlock *lock) {
    long generation = lock_generation;
    while (__builtin_expect(swap_and_acquire(&lock->held, generation) == generation, 0))
        hart_relax();
}

static inline void spin_unlock(struct spinlock *lock) {
    store_and_release(&lock->held, 0);
}

static inline bool spin_is_held(const struct spinlock *lock) {
    return __atomic_load_n(&lock->held, __ATOMIC_RELAXED) == lock_generation;
}

/* No other hart may be running. */
void spin_unlock_all(void);

static inline intr_state_t spin_lock_intr_save(struct spinlock *lock) {
    intr_state_t state = intr_save();
    spin_lock(lock);
    return state;
}

static inline void spin_unlock_intr_restore(struct spinlock *lock, intr_state_t state) {
    spin_unlock(lock);
    intr_restore(state);
}

/* ucore's spelling. */
#define local_intr_save(flag) ((flag) = intr_save() != 0)
#define local_intr_restore(flag) intr_restore((flag) ? INTERRUPTS_ON : 0)
