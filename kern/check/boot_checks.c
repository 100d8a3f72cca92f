/* Runs each check in turn, and prints its line. */

#include "arena.h"
#include "checks.h"
#include "harts.h"
#include "managers.h"
#include "stdio.h"
#include "watchdog.h"

enum { CHECK_LIMIT_MS = 10000, SMP_ROUNDS = 4000 };

static void check_manager(const struct pmm_manager *manager) {
    if (!manager->check) {
        cprintf("check %s: skipped, it has no check() yet\n", manager->name);
        return;
    }
    watchdog_start(CHECK_LIMIT_MS, NULL, NULL);
    pmm_manager = manager;
    start_check_arena(check_area.count);
    pmm_run_check();
    cprintf("check %s: ok\n", manager->name);
}

static const struct pmm_manager *chosen_manager;

static bool every_manager(void) {
    return true;
}

/* If the chosen manager is a student's, all of ours are tried beside it. */
static bool the_chosen(void) {
    return pmm_manager == chosen_manager || !is_one_of_ours(chosen_manager);
}

static bool the_chosen_and_buddies(void) {
    return the_chosen() || pmm_manager->block_size;
}

/* The parts' checks count pages exactly, which a ucore-style manager may rightly upset by keeping
 * its records in the arena. So they run only over managers that are restartable. */
static void check_part(const char *name, void (*check)(void), bool (*is_wanted)(void)) {
    for_each_manager (entry) {
        pmm_manager = entry->manager;
        if (pmm_manager->restartable && is_wanted()) {
            watchdog_start(CHECK_LIMIT_MS, NULL, NULL);
            uintptr_t interrupts = interrupt_state();
            check();
            assert(interrupt_state() == interrupts);
        }
    }
    cprintf("check %s: ok\n", name);
}

static size_t harts_that_ran;

static void check_all_harts(void) {
    if (harts_that_ran == 1) /* with another manager it would be just as alone */
        return;
    watchdog_start(3 * (size_t)CHECK_LIMIT_MS, NULL, NULL); /* they may share one host core */
    size_t harts = check_smp(harts_run, SMP_ROUNDS);
    if (harts > 1)
        check_tlb_shootdown();
    if (harts == 1)
        cprintf("smp: one hart is running, so nothing ran at once; try SMP=4\n");
    else if (!harts_that_ran)
        cprintf("smp: %zu harts allocated and freed together\n", harts);
    harts_that_ran = harts;
}

void run_all_checks(const struct pmm_manager *chosen) {
    chosen_manager = chosen;
    harts_that_ran = 0;
    bool is_listed = false;
    for_each_manager (entry) {
        check_manager(entry->manager);
        is_listed |= entry->manager == chosen;
    }
    if (!is_listed)
        check_manager(chosen);
    if (!has_room_for_a_large_arena())
        cprintf("edges: there is too little RAM to try a large arena\n");
    check_part("edges", check_edges, every_manager);
    check_part("sv39", check_sv39, the_chosen_and_buddies);
    check_part("slub", check_slub, every_manager);
    check_part("slub_plain", check_slub_plain, the_chosen_and_buddies);
    check_part("heap", check_heap, the_chosen_and_buddies);
    check_part("compact", check_compact, every_manager);
    check_part("smp", check_all_harts, the_chosen);
    watchdog_stop();
}
