/* The generation that all locks share; sync.h explains it. */
#include "sync.h"

READ_MOSTLY long lock_generation = 1;

void spin_unlock_all(void) {
    lock_generation++;
}
