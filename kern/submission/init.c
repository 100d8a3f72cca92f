/* The boot of a kernel that holds one student's manager, and none of ours. */
#include "arena.h"
#include "boot.h"
#include "memmap.h"
#include "power.h"
#include "ram.h"
#include "server.h"
#include "stdio.h"
#include "string.h"
#include "watchdog.h"

enum { CHECK_LIMIT_MS = 20000 };

extern const struct pmm_manager *const submitted_manager; /* pmmlab appends this to the file */
extern char submission_data_start[], submission_data_end[], submission_data_copy[];

static size_t data_size(void) {
    return (size_t)(submission_data_end - submission_data_start);
}

/* A student's init() need not work twice, so its variables are put back as they were loaded. */
static const struct pmm_manager *fresh_submission(const char *name) {
    (void)name;
    memcpy(submission_data_start, submission_data_copy, data_size());
    return submitted_manager;
}

/* ucore gives its manager a single range, and students' checks count on that. */
static void keep_only_the_largest_range(void) {
    const struct segment *largest = memmap_find(PGSIZE), *larger;
    while ((larger = memmap_find(largest->end - largest->start + PGSIZE)))
        largest = larger;
    struct segment kept = *largest;
    memmap_reserve(0, kept.start, "not given to a submission");
    memmap_reserve(kept.end, segments[segment_count - 1].end, "not given to a submission");
}

void kern_init(uintptr_t hart_id, uintptr_t tree_address) {
    boot_machine(hart_id, tree_address, submitted_manager->index_size);
    memcpy(submission_data_copy, submission_data_start, data_size());
    if (boot_mailbox())
        lab_serve(boot_mailbox(), fresh_submission);

    keep_only_the_largest_range();
    memmap_print();
    watchdog_start(CHECK_LIMIT_MS, NULL, NULL);
    if (submitted_manager->check) {
        ram_hand_over(submitted_manager);
        pmm_run_check();
    }
    cprintf("check %s: %s\n", submitted_manager->name,
            submitted_manager->check ? "ok" : "skipped, it has no check() yet");
    boot_manager(fresh_submission(""));
    power_off(true);
}
