/*
 * What the rest of the kernel calls for pages. It chooses a manager, which is a struct of function
 * pointers. Each call then takes the lock and calls that manager, so a manager needs no lock of its
 * own. Interrupts are masked too, or a handler that allocates would wait for this lock for ever.
 *
 *     caller -> page caches -> lock -> guards -> manager
 *
 * The caches (frames/page_cache.h) are there only with `make qemu CACHE=1`. The guards
 * (frames/guards.h) note what is handed out, so that a wrong free is caught.
 */
#include "pmm.h"

#include "guards.h"
#include "managers.h"
#include "page_cache.h"

READ_MOSTLY const struct pmm_manager *pmm_manager;

/* Edit the assignment below to change the manager; managers.def lists them. kern/init/init.c lets
 * `make qemu PMM=name` override it, and then starts the manager and gives it its memory. */
void init_pmm_manager(void) {
    pmm_manager = &default_pmm_manager;
}

struct Page *alloc_pages(size_t n) {
    if (has_page_caches())
        return page_cache_alloc(n);
    if (unlikely(n == 0)) /* a manager in ucore's style may assert on that */
        return NULL;

    intr_state_t interrupts = spin_lock_intr_save(&pmm_lock);
    struct Page *base = pmm_manager->alloc_pages(n);
    guard_allocated(base, n);
    spin_unlock_intr_restore(&pmm_lock, interrupts);
    return base;
}

static NOINLINE void free_to_manager(struct Page *base, size_t n) {
    size_t frame;
    intr_state_t interrupts = spin_lock_intr_save(&pmm_lock);
    const char *objection = guard_freeing(base, n, &frame);
    if (!objection)
        pmm_manager->free_pages(base, n);
    spin_unlock_intr_restore(&pmm_lock, interrupts);
    if (objection)
        panic("free_pages of %zu: frame %zu (%#zx) %s", n, frame, frame, objection);
}

void free_pages(struct Page *base, size_t n) {
    if (has_page_caches() && page_cache_claims(base, n))
        page_cache_put(base);
    else
        free_to_manager(base, n);
}

size_t nr_free_pages(void) {
    if (has_page_caches())
        return page_cache_nr_free_pages();

    intr_state_t interrupts = spin_lock_intr_save(&pmm_lock);
    size_t count = pmm_manager->nr_free_pages();
    spin_unlock_intr_restore(&pmm_lock, interrupts);
    return count;
}

struct Page *alloc_movable_pages(size_t n) {
    if (!pmm_manager->alloc_movable_pages || n == 0)
        return alloc_pages(n);

    intr_state_t interrupts = spin_lock_intr_save(&pmm_lock);
    struct Page *base = pmm_manager->alloc_movable_pages(n);
    guard_allocated(base, n);
    spin_unlock_intr_restore(&pmm_lock, interrupts);
    if (!base && has_page_caches())
        return page_caches_drain_for(pmm_manager->alloc_movable_pages, n);
    return base;
}

void pmm_run_check(void) {
    page_caches_stop();
    run_unguarded(pmm_manager->check);
}
