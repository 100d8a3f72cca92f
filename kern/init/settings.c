/* Reads make's settings, which arrive in the device tree, and acts on them. */
#include "boot.h"

#include "board.h"
#include "checks.h"
#include "kmalloc.h"
#include "managers.h"
#include "memmap.h"
#include "page_cache.h"
#include "ram.h"
#include "stdio.h"
#include "watchdog.h"

const struct pmm_manager *manager_asked_for(const struct pmm_manager *otherwise) {
    char name[64] = "";
    board_argument("pmm", name, sizeof(name));
    if (!*name)
        return otherwise;
    const struct manager_entry *found = find_manager(name);
    if (found)
        return found->manager;
    cprintf("the managers are:");
    for_each_manager (entry)
        cprintf(" %s", entry->name);
    cprintf("\n");
    panic("unknown manager '%s'", name);
}

void page_array_init(void) {
    bool runs_alone = boot_flag("check_chosen") && !boot_flag("monitor");
    ram_init(runs_alone ? pmm_manager->index_size : largest_index_size);
    memmap_print();
    watch_the_hand_over();
}

void run_checks(void) {
    const struct pmm_manager *chosen = pmm_manager;
    if (boot_flag("check_chosen"))
        check_manager(chosen);
    else
        run_all_checks(chosen);
    watch_the_hand_over();
    pmm_manager = is_trusted(chosen) ? chosen : with_its_rounding(chosen, check_area);
}

void pmm_tune(void) {
    if (is_trusted(pmm_manager))
        ledger_trust_the_manager();
    if (boot_flag("cache") && page_caches_start())
        cprintf("page caches: on\n");
    watchdog_start(NO_TIME_LIMIT, NULL, NULL);
}

unsigned heap_flags(void) {
    return boot_flag("heap_debug") ? SLAB_DEBUG : 0;
}
