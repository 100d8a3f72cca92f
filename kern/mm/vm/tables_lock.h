/* One lock guards every page table and the counts of references. It is taken before `pmm_lock`. */
#pragma once

#include "sync.h"

intr_state_t lock_tables(void);
void unlock_tables(intr_state_t interrupts);

/* For a fault's handler, which would otherwise wait for its own hart. */
bool this_hart_has_the_tables(void);
