/* The boot, from top to bottom. entry.S has turned on paging and set up a stack. */
#include "arena.h"
#include "board.h"
#include "boot.h"
#include "checks.h"
#include "heap.h"
#include "kmalloc.h"
#include "managers.h"
#include "memmap.h"
#include "monitor.h"
#include "page_cache.h"
#include "server.h"
#include "stdio.h"
#include "watchdog.h"

enum { HAND_OVER_LIMIT_MS = 120000 }; /* 64 GiB of descriptors on a slow laptop */

static const struct pmm_manager *default_manager;

static const struct pmm_manager *manager_called(const char *name) {
    if (!*name)
        return default_manager;
    const struct manager_entry *found = find_manager(name);
    if (found)
        return found->manager;
    cprintf("the managers are:");
    for_each_manager (entry)
        cprintf(" %s", entry->name);
    cprintf("\n");
    panic("unknown manager '%s'", name);
}

/* kernel.ld gathers what AT_BOOT names. */
static void run_added_functions(void) {
    extern void (*const at_boot_start[])(void), (*const at_boot_end[])(void);
    kmalloc_init(0);
    heap_init(HEAP_FIRST_FIT);
    watchdog_start(NO_TIME_LIMIT, NULL, NULL);
    for (void (*const *function)(void) = at_boot_start; function != at_boot_end; function++)
        (*function)();
}

void kern_init(uintptr_t hart_id, uintptr_t tree_address) {
    boot_machine(hart_id, tree_address, largest_index_size);
    memmap_print();

    char name[64] = "";
    board_argument("pmm", name, sizeof(name));
    init_pmm_manager();
    default_manager = pmm_manager;
    const struct pmm_manager *chosen = manager_called(name);

    if (!boot_flag("skip_checks")) {
        run_all_checks(chosen);
        watchdog_start(HAND_OVER_LIMIT_MS, NULL, NULL);
        boot_manager(chosen);
        if (is_one_of_ours(chosen))
            ledger_trust_the_manager();
        if (boot_flag("cache")) {
            page_caches_start();
            cprintf("page caches: on\n");
        }
        run_added_functions();
        watchdog_stop();
    }
    if (boot_mailbox())
        lab_serve(boot_mailbox(), manager_called, false);
    if (boot_flag("monitor"))
        monitor(chosen);
    power_off(true);
}
