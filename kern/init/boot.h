/* The steps that the full kernel (init.c) and a student's (tools/guest/submission) have in common. */
#pragma once

#include "pmm.h"

/* Traps, device tree, memory map, page array and the final page table. */
void boot_machine(uintptr_t hart_id, uintptr_t tree_address, size_t (*index_size)(size_t frames));

/* Gives the manager all free memory, tries it, and prints ucore's closing lines. */
void boot_manager(const struct pmm_manager *manager);

bool boot_flag(const char *name);

/* The memory that `lab=ADDRESS` shares with pmmlab, or NULL. */
struct mailbox *boot_mailbox(void);

/* Write AT_BOOT(function); in any file, and the function runs after the boot's checks, when pages,
 * kmalloc and the list heap are ready. */
#define AT_BOOT(function)                                                                          \
    __attribute__((used, section(".at_boot"))) static void (*const at_boot_##function)(void) =     \
        function
