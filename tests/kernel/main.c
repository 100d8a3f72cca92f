/* Runs the inner checks in a booted kernel, which is build/kernels/tested. */
#include "boot.h"
#include "inner_checks.h"
#include "managers.h"
#include "stdio.h"

static void run_inner_checks(void) {
    check_kernel_map();
    check_memmap();
    for_each_manager (entry) {
        pmm_manager = entry->manager;
        check_kmalloc();
        check_plans();
        if (!pmm_manager->block_size && pmm_manager != &default_pmm_manager)
            continue;
        check_tables();
        check_guards();
        check_caches();
    }
    cprintf("the inner checks have passed\n");
}

AT_BOOT(run_inner_checks);
