/* Mutual exclusion: masking keeps out this hart's interrupts, a spinlock keeps out other harts. */
#pragma once

#include "machine.h"
#include "spinlock.h"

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
