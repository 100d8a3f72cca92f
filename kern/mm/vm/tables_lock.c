/* A spinlock that knows which hart holds it. */
#include "tables_lock.h"

enum { NO_HART = MAX_HARTS };

static struct spinlock lock;
static size_t holder = NO_HART;

intr_state_t lock_tables(void) {
    intr_state_t interrupts = spin_lock_intr_save(&lock);
    __atomic_store_n(&holder, hart_index(), __ATOMIC_RELAXED);
    return interrupts;
}

void unlock_tables(intr_state_t interrupts) {
    __atomic_store_n(&holder, NO_HART, __ATOMIC_RELAXED);
    spin_unlock_intr_restore(&lock, interrupts);
}

bool this_hart_has_the_tables(void) {
    return spin_is_held(&lock) && __atomic_load_n(&holder, __ATOMIC_RELAXED) == hart_index();
}
