/* The kernel as pmmlab's helper, for replay --qemu, bench and grading. */
#pragma once

#include "mailbox.h"

/* Takes the memory that `lab=ADDRESS` shares with pmmlab out of the boot map. NULL if there is
 * none. */
struct mailbox *reserve_mailbox(void);

/* The mailbox starts as zeros. Runs pmmlab's jobs until it ends QEMU. From here on the device tree
 * may be overwritten. */
__attribute__((noreturn)) void lab_serve(struct mailbox *mailbox,
                                         const struct pmm_manager *(*manager_called)(const char *),
                                         bool serves_a_students_heap);
