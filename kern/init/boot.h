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

/* From here on, a manager that never returns ends the boot, with the file and line where it loops.
 */
void watch_the_hand_over(void);

/* These test `pmm_manager` once it has all free memory, and panic if it is wrong. */
void check_pages_held(void);
void check_two_pages(void);

/* Runs its check() on a small arena, and prints a line. */
void check_manager(const struct pmm_manager *manager);

/* ---- What make's settings, such as PMM=buddy, change in a boot. These are in settings.c. ---- */

/* The manager that PMM= names, or else `otherwise`. */
const struct pmm_manager *manager_asked_for(const struct pmm_manager *otherwise);

/* Sets aside memory for `pages`, and for the index of each manager that will run. */
void page_array_init(void);

/* The chosen manager's check(), or with CHECKS=all every check. They leave memory in no useful
 * state. */
void run_checks(void);

/* Stops auditing an unchanged manager of ours, and with CACHE=1 starts the harts' caches. */
void pmm_tune(void);

/* For kmalloc_init(). */
unsigned heap_flags(void);
