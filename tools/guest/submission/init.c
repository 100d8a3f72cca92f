/* The boot of a kernel that holds one student's manager or heap, and none of ours. */
#include "board.h"
#include "boot.h"
#include "byte_allocator.h"
#include "descriptors.h"
#include "memmap.h"
#include "panic.h"
#include "ram.h"
#include "server.h"
#include "stdio.h"
#include "string.h"
#include "submission.h"
#include "watchdog.h"

enum { CHECK_LIMIT_MS = 20000 };

extern char submission_data_start[], submission_data_end[], submission_data_copy[];
extern char submission_bss_start[], submission_bss_end[];

struct mailbox *job_mailbox;

#define COPY_MEMBER(member, export)                                                                \
    if (pmmlab_exports[export])                                                                    \
    memcpy(&manager.member, (const void *)pmmlab_exports[export], sizeof(manager.member))

/* The submission's own struct may have other members, so its vtable is copied into one of ours. */
static struct pmm_manager submitted_manager(void) {
    struct pmm_manager manager = {0};
    COPY_MEMBER(name, MANAGER_NAME);
    COPY_MEMBER(init, MANAGER_INIT);
    COPY_MEMBER(init_memmap, MANAGER_INIT_MEMMAP);
    COPY_MEMBER(alloc_pages, MANAGER_ALLOC_PAGES);
    COPY_MEMBER(free_pages, MANAGER_FREE_PAGES);
    COPY_MEMBER(nr_free_pages, MANAGER_NR_FREE_PAGES);
    COPY_MEMBER(check, MANAGER_CHECK);
    COPY_MEMBER(block_size, MANAGER_BLOCK_SIZE);
    COPY_MEMBER(index_size, MANAGER_INDEX_SIZE);
    COPY_MEMBER(restartable, MANAGER_RESTARTABLE);
    return manager;
}

static struct pmm_manager submitted;

/* In an ordinary boot nobody reads them. */
static struct observations *observations(void) {
    static struct observations unread;
    return job_mailbox ? &job_mailbox->observations : &unread;
}

static struct layout layout_of_job(void) {
    return (struct layout){(uintptr_t)submitted_address(job_mailbox->origin),
                           (uintptr_t)arena_descriptor(job_mailbox->origin),
                           descriptor_size(),
                           (uintptr_t)pages,
                           (uintptr_t)arena_descriptor(npage),
                           (uintptr_t)submission_data_start,
                           (uintptr_t)submission_bss_end};
}

/* A student's init() need not work twice. Before a job, the host does this. */
static void put_its_variables_back(void) {
    memcpy(submission_data_start, submission_data_copy,
           (size_t)(submission_data_end - submission_data_start));
    memset(submission_bss_start, 0, (size_t)(submission_bss_end - submission_bss_start));
}

static void count_pages_and_init(void) {
    if (!job_mailbox) {
        put_its_variables_back();
    } else {
        observations()->layout = layout_of_job();
        job_mailbox->job.first_byte = observations()->layout.first_byte;
    }
    bool has_our_pages = submitted.init == page_source.init;
    submission_pmm_manager =
        has_our_pages ? &page_source : (const void *)pmmlab_exports[MANAGER_ITSELF];
    submission_page_count = npage - nbase;
    observations()->is_in_init = true;
    submitted.init();
    observations()->is_in_init = false;
}

static size_t noted_nr_free_pages(void) {
    observations()->is_in_nr_free_pages = true;
    size_t count = submitted.nr_free_pages();
    observations()->is_in_nr_free_pages = false;
    return count;
}

static const struct pmm_manager *manager_for_job(const char *unused_name) {
    static struct pmm_manager manager;
    (void)unused_name;
    manager = submitted = manager_to_run(submitted_manager());
    manager.init = count_pages_and_init;
    manager.nr_free_pages = noted_nr_free_pages;
    forget_last_call();
    if (is_requested(RECORD_CHANGES | STOP_FOR_GDB) && submitted.init != page_source.init)
        manager = with_calls_observed(manager);
    sample_long_calls(is_requested(SAMPLE_LOOP));
    return &manager;
}

static struct physical_range range_of(const char *start, const char *end) {
    return (struct physical_range){PADDR(start), (uintptr_t)end - (uintptr_t)start};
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

void run_own_check(const struct pmm_manager *manager) {
    const char *name = pmmlab_exports[HEAP_ALLOC] ? "heap" : manager->name;
    if (manager->check) {
        watchdog_start(CHECK_LIMIT_MS, NULL, NULL);
        ram_hand_over(manager);
        byte_allocator_numbered(0)->init();
        pmm_run_check();
    }
    cprintf("check %s: %s\n", name, manager->check ? "ok" : "skipped, it has no check() yet");
}

/* As pmm_init() does it. */
static void boot_manager(const struct pmm_manager *manager) {
    watch_the_hand_over();
    ram_hand_over(manager);
    check_pages_held();
    run_own_check(manager);
    watch_the_hand_over();
    ram_hand_over(manager);
    check_two_pages();
}

/* A first sign of life, and no more. */
static void boot_heap(const struct pmm_manager *source) {
    static const size_t sizes[] = {24, 100, 24};
    const struct byte_allocator *heap = byte_allocator_numbered(0);
    char *objects[LENGTH(sizes)];
    run_own_check(source);
    cprintf("memory management: a heap on %s\n", source->name);
    watch_the_hand_over();
    ram_hand_over(source);
    heap->init();
    for (size_t i = 0; i < LENGTH(sizes); i++) {
        objects[i] = heap->alloc(sizes[i]);
        if (!objects[i])
            panic_from(NULL, 0, "kmalloc %c %zu: it returned NULL, with %zu pages free",
                       (char)('a' + i), sizes[i], nr_free_pages());
        cprintf("kmalloc %c %zu: at %p\n", (char)('a' + i), sizes[i], (void *)objects[i]);
        memset(objects[i], (int)i + 1, sizes[i]);
    }
    for (size_t i = 0; i < LENGTH(sizes); i++) {
        if (objects[i][0] != (char)(i + 1))
            panic_from(NULL, 0, "the object at %p has changed while it was live",
                       (void *)objects[i]);
        submitted_free(objects[i], sizes[i]);
    }
    cprintf("They were freed again. make grade tries much more.\nfree pages: %zu\n",
            nr_free_pages());
}

void kern_init(uintptr_t hart_id, uintptr_t tree_address) {
    machine_init(hart_id, tree_address);
    boot_map_init();
    job_mailbox = reserve_mailbox();
    paging_init();
    map_ram_as_ucore_does();
    ram_init(submitted_manager().index_size);
    if (job_mailbox) {
        job_mailbox->data = range_of(submission_data_start, submission_data_end);
        job_mailbox->bss = range_of(submission_bss_start, submission_bss_end);
        lab_serve(job_mailbox, manager_for_job, pmmlab_exports[HEAP_ALLOC]);
    }

    keep_only_the_largest_range();
    memmap_print();
    memcpy(submission_data_copy, submission_data_start,
           range_of(submission_data_start, submission_data_end).size);
    const struct pmm_manager *manager = manager_for_job("");
    if (boot_flag("monitor")) {
        monitor(manager);
    } else {
        (pmmlab_exports[HEAP_ALLOC] ? boot_heap : boot_manager)(manager);
    }
    power_off(true);
}
