/* The steps that the full kernel (init.c) and a student's (kern/submission) have in common. */
#pragma once

#include "pmm.h"

/* Traps, device tree, memory map, page array and the final page table. */
void boot_machine(uintptr_t hart_id, uintptr_t tree_address, size_t (*index_size)(size_t frames));

/* Gives the manager all free memory, tries it, and prints ucore's closing lines. */
void boot_manager(const struct pmm_manager *manager);

bool boot_flag(const char *name);

/* The memory that `lab=ADDRESS` shares with pmmlab, or NULL. */
struct mailbox *boot_mailbox(void);
