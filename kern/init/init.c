/* The boot, from top to bottom. entry.S has turned on paging and set up a stack. */
#include "board.h"
#include "boot.h"
#include "heap.h"
#include "kmalloc.h"

/* kernel.ld gathers the functions that BEFORE_PMM and AT_BOOT name. */
extern boot_hook *const before_pmm_start[], *const at_boot_start[], *const at_boot_end[];

static void run_hooks(boot_hook *const *first, boot_hook *const *end) {
    for (boot_hook *const *hook = first; hook != end; hook++)
        (*hook)();
}

void kern_init(uintptr_t hart_id, uintptr_t tree_address) {
    machine_init(hart_id, tree_address);        /* the console, traps and the device tree */
    boot_map_init();                            /* where RAM is, and what is already in it */
    paging_init();                              /* the kernel's final page table */
    run_hooks(before_pmm_start, at_boot_start); /* usually there are none */
    pmm_init();                                 /* pages */
    pmm_tune();                                 /* stop auditing our own managers; CACHE=1 */
    kmalloc_init(heap_flags());                 /* objects, from SLUB */
    heap_init(HEAP_FIRST_FIT);                  /* and from the list heap */
    run_hooks(at_boot_start, at_boot_end);      /* your own code */
    if (boot_flag("monitor"))
        monitor(pmm_manager);
    power_off(true);
}
