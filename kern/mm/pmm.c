/*
 * The physical memory manager: how it starts, and what the rest of the kernel calls for pages.
 *
 * A manager is a struct of function pointers. Each call here takes the lock and calls that manager,
 * so a manager needs no lock of its own. Interrupts are masked too, or a handler that allocates
 * would wait for this lock for ever. The guards (frames/guards.h) note who has each frame, so that
 * a wrong free is refused before it reaches the manager.
 */
#include "pmm.h"

#include "boot.h"
#include "guards.h"
#include "managers.h"
#include "ram.h"

const struct pmm_manager *pmm_manager;

/* Edit the assignment below to change the manager; managers.def lists them. */
void init_pmm_manager(void) {
    pmm_manager = &default_pmm_manager;
}

/* Starts the manager, and gives it every range that the boot map calls free. */
static void page_init(void) {
    arena_reset(arena_all_ram()); /* every page is marked reserved */
    pmm_manager->init();
    for_each_free_range (range) {
        guard_new_range(range);
        pmm_manager->init_memmap(ppn2page(range.first), range.count);
    }
}

static void check_alloc_page(void) {
    check_pages_held(); /* it has not lost its memory */
    run_checks();       /* its own check(), and by default every other */
    page_init();        /* a check starts the manager again on a small arena, so start once more */
    check_two_pages();
}

void pmm_init(void) {
    init_pmm_manager();                           /* choose a manager, */
    pmm_manager = manager_asked_for(pmm_manager); /* unless make qemu PMM= has chosen one */
    page_array_init();                            /* make a struct Page for every frame */
    page_init();                                  /* give the manager the free memory */
    check_alloc_page();                           /* see that it works */
}

struct Page *alloc_pages(size_t n) {
    if (n == 0) /* a manager in ucore's style may assert on that */
        return NULL;
    struct Page *base;
    do {
        intr_state_t interrupts = spin_lock_intr_save(&pmm_lock);
        base = pmm_manager->alloc_pages(n);
        guard_allocated(base, n);
        spin_unlock_intr_restore(&pmm_lock, interrupts);
    } while (!base && pmm_reclaim(n)); /* see pmm_set_reclaimer() */
    return base;
}

void free_pages(struct Page *base, size_t n) {
    size_t frame;
    intr_state_t interrupts = spin_lock_intr_save(&pmm_lock);
    const char *objection = guard_freeing(base, n, &frame);
    if (!objection)
        pmm_manager->free_pages(base, n);
    spin_unlock_intr_restore(&pmm_lock, interrupts);
    if (objection)
        panic("free_pages of %zu: frame %zu (%#zx) %s", n, frame, frame, objection);
}

size_t nr_free_pages(void) {
    intr_state_t interrupts = spin_lock_intr_save(&pmm_lock);
    size_t count = pmm_manager->nr_free_pages();
    spin_unlock_intr_restore(&pmm_lock, interrupts);
    return count;
}

/* The same as alloc_pages(), for a manager that keeps movable blocks apart. */
struct Page *alloc_movable_pages(size_t n) {
    if (!pmm_manager->alloc_movable_pages || n == 0)
        return alloc_pages(n);
    struct Page *base;
    do {
        intr_state_t interrupts = spin_lock_intr_save(&pmm_lock);
        base = pmm_manager->alloc_movable_pages(n);
        guard_allocated(base, n);
        spin_unlock_intr_restore(&pmm_lock, interrupts);
    } while (!base && pmm_reclaim(n));
    return base;
}
