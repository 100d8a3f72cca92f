/* Runs each check in turn, and prints its line. */
#include "checks.h"

#include "boot.h"
#include "managers.h"
#include "stdio.h"
#include "util.h"
#include "watchdog.h"

enum { CHECK_LIMIT_MS = 10000 };

/* A handout leaves out the files of some parts. */
#pragma weak check_edges
#pragma weak check_sv39
#pragma weak check_slub
#pragma weak check_slub_plain
#pragma weak check_heap
#pragma weak check_compact
#pragma weak check_all_harts

/* The managers over which a part is checked. */
enum over { EVERY_MANAGER, THE_CHOSEN_AND_BUDDIES, THE_CHOSEN };

static const struct part {
    const char *name;
    void (*check)(void);
    enum over over;
} parts[] = {
    {"edges", check_edges, EVERY_MANAGER},
    {"sv39", check_sv39, THE_CHOSEN_AND_BUDDIES},
    {"slub", check_slub, EVERY_MANAGER},
    {"slub_plain", check_slub_plain, THE_CHOSEN_AND_BUDDIES},
    {"heap", check_heap, THE_CHOSEN_AND_BUDDIES},
    {"compact", check_compact, EVERY_MANAGER},
    {"smp", check_all_harts, THE_CHOSEN},
};

static void check_part(const struct part *part, const struct pmm_manager *chosen) {
    for_each_manager (entry) {
        pmm_manager = entry->manager;
        if (!pmm_manager->restartable)
            continue;
        if (part->over == EVERY_MANAGER || pmm_manager == chosen ||
            (part->over == THE_CHOSEN_AND_BUDDIES && pmm_manager->block_size)) {
            watchdog_start(CHECK_LIMIT_MS, NULL, NULL);
            uintptr_t interrupts = interrupt_state();
            part->check();
            assert(interrupt_state() == interrupts);
        }
    }
    cprintf("check %s: ok\n", part->name);
}

void run_all_checks(const struct pmm_manager *chosen) {
    /* The parts' checks count pages exactly, which a manager in ucore's style may rightly upset by
     * keeping its records in the arena. So one that is restartable takes the place of such a one.
     */
    const struct pmm_manager *under_the_parts = NULL;
    bool is_listed = false;
    for_each_manager (entry) {
        check_manager(entry->manager);
        is_listed |= entry->manager == chosen;
        if (entry->manager->restartable && (!under_the_parts || entry->manager == chosen))
            under_the_parts = entry->manager;
    }
    if (!is_listed)
        check_manager(chosen);
    for (const struct part *part = parts; part < parts + LENGTH(parts); part++)
        if (part->check)
            check_part(part, under_the_parts);
}
