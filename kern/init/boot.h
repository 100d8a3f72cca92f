/* The steps of the boot, and the hooks through which other code joins it. */
#pragma once

#include "pmm.h"

typedef void boot_hook(void);

/* Write AT_BOOT(function); in any file, and the function runs after the boot's checks, when pages,
 * mappings and the heaps are ready. */
#define AT_BOOT(function) BOOT_HOOK(".at_boot", function)

/* The same for a function that runs before there is a page manager. */
#define BEFORE_PMM(function) BOOT_HOOK(".before_pmm", function)

#define BOOT_HOOK(list, function)                                                                  \
    __attribute__((used, section(list))) static boot_hook *const hook_##function = function

/* Whether the kernel's command line has `name=1`. */
bool boot_flag(const char *name);

void machine_init(uintptr_t hart_id, uintptr_t tree_address);
void boot_map_init(void);
void paging_init(void);

/* The kernel's prompt. It returns when the user quits. */
void monitor(const struct pmm_manager *manager);

/* From here on, a manager that never returns ends the boot with its line. */
void watch_the_hand_over(void);

/* These test `pmm_manager` once it has all free memory, and panic if it is wrong. */
void check_pages_held(void);
void check_two_pages(void);

/* Runs its check() on a small arena, and prints a line. */
void check_manager(const struct pmm_manager *manager);
