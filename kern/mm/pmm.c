/*
 * What the rest of the kernel calls for pages. It chooses a manager, which is a struct of function
 * pointers. Each call then takes the lock and calls that manager, so a manager needs no lock of its
 * own. Interrupts are masked too, or a handler that allocates would wait for this lock for ever.
 */
#include "pmm.h"

#include "guards.h"
#include "managers.h"
#include "sync.h"

const struct pmm_manager *pmm_manager;

static struct spinlock lock;

/* Edit the assignment below to change the manager; managers.def lists them. kern/init/init.c lets
 * `make qemu PMM=name` override it, and then starts the manager and gives it its memory. */
void init_pmm_manager(void) {
    pmm_manager = &default_pmm_manager;
}

struct Page *alloc_pages(size_t n) {
    if (n == 0)
        return NULL;
    intr_state_t interrupts = spin_lock_intr_save(&lock);
    struct Page *base = pmm_manager->alloc_pages(n);
    if (base)
        guard_allocation(base, n); /* records the block, so that its free can be checked */
    spin_unlock_intr_restore(&lock, interrupts);
    return base;
}

void free_pages(struct Page *base, size_t n) {
    intr_state_t interrupts = spin_lock_intr_save(&lock);
    const char *misuse = guard_free(base, n); /* NULL, or a message such as "double free" */
    if (misuse) {
        spin_unlock_intr_restore(&lock, interrupts); /* nothing has changed, so others can go on */
        panic("%s", misuse);
    }
    pmm_manager->free_pages(base, n);
    spin_unlock_intr_restore(&lock, interrupts);
}

size_t nr_free_pages(void) {
    intr_state_t interrupts = spin_lock_intr_save(&lock);
    size_t count = pmm_manager->nr_free_pages();
    spin_unlock_intr_restore(&lock, interrupts);
    return count;
}
