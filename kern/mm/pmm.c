/*
 * What the rest of the kernel calls for pages. It chooses a manager, and then each call takes the
 * lock and goes to that manager through its vtable, so a manager needs no lock of its own.
 */
#include "pmm.h"

#include "guards.h"
#include "managers.h"
#include "sync.h"

const struct pmm_manager *pmm_manager;

static struct spinlock lock;

/* Edit this line to change the default manager. `make qemu PMM=name` overrides it. */
void init_pmm_manager(void) {
    pmm_manager = &default_pmm_manager;
}

struct Page *alloc_pages(size_t n) {
    if (n == 0)
        return NULL;
    intr_state_t interrupts = spin_lock_intr_save(&lock);
    struct Page *base = pmm_manager->alloc_pages(n);
    if (base)
        guard_allocation(base, n);
    spin_unlock_intr_restore(&lock, interrupts);
    return base;
}

void free_pages(struct Page *base, size_t n) {
    intr_state_t interrupts = spin_lock_intr_save(&lock);
    const char *misuse = guard_free(base, n);
    if (misuse) { /* a double free, for example; the manager never sees it */
        spin_unlock_intr_restore(&lock, interrupts);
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
