/* The only interrupt that a submission meets is the watchdog's, which must not be masked. */
#pragma once

#include <assert.h>
#include <defs.h>

#define local_intr_save(flag) ((flag) = 0)
#define local_intr_restore(flag) ((void)(flag))

#ifdef PMMLAB_HEADERS /* in ucore these names are free for a student's own */
/* Only one hart runs a submission, so a lock has nothing to do. */
typedef unsigned long intr_state_t;

struct spinlock {
    int unused;
};

#define spin_lock_intr_save(lock) ((void)(lock), (intr_state_t)0)
#define spin_unlock_intr_restore(lock, interrupts) ((void)(lock), (void)(interrupts))
#endif
