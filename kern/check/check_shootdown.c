/* The boot hart maps one page after another at the same address, while the others keep
 * reading it. */
#include "checks.h"

#include "harts.h"
#include "kernel_map.h"
#include "stdio.h"
#include "watchdog.h"

enum { FRAMES = 16, ROUNDS = 4, SMP_ROUNDS = 4000 };

#define HERE 0x40000000UL

static size_t round_mapped, readings;

static void map_round(size_t round) {
    struct Page *page = alloc_page();
    assert(page);
    *(size_t *)page2kva(page) = round;
    assert(page_insert(kernel_root, page, HERE, PTE_R) == 0);
    __atomic_store_n(&round_mapped, round, __ATOMIC_RELEASE);
}

static void remap_or_read(void) {
    for (size_t round = 1; round <= ROUNDS; round++) {
        if (hart_index() == 0) {
            map_round(round);
            while (__atomic_load_n(&readings, __ATOMIC_ACQUIRE) < round * (harts_at_work() - 1))
                hart_relax();
            continue;
        }
        while (__atomic_load_n(&round_mapped, __ATOMIC_ACQUIRE) < round)
            hart_relax();
        if (*(volatile size_t *)HERE != round)
            panic("hart %zu still sees a mapping that has changed", hart_index());
        __atomic_add_fetch(&readings, 1, __ATOMIC_RELEASE);
    }
}

static void check_tlb_shootdown(void) {
    start_check_arena(FRAMES);
    round_mapped = readings = 0;
    harts_run(remap_or_read);
    page_remove(kernel_root, HERE);
    assert(nr_free_pages() == FRAMES);
}

void check_all_harts(void) {
    watchdog_start(30000, NULL, NULL); /* they may share one of the host's processors */
    size_t harts = check_smp(harts_run, SMP_ROUNDS);
    if (harts == 1) {
        cprintf("smp: one hart is running, so nothing ran at once; try SMP=4\n");
        return;
    }
    check_tlb_shootdown();
    cprintf("smp: %zu harts allocated and freed together\n", harts);
}
