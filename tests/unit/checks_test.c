/* The boot's checks pass the right managers, and only those. */
#include "unit.h"

#include <unistd.h>

static void run_check(void *manager) {
    start_with(manager, CHECK_FRAMES, true);
    pmm_run_check();
}

TEST(every_manager_passes_its_own_check) {
    for_each_manager (entry)
        assert_null(catch_panic(run_check, (void *)entry->manager));
}

TEST(each_policy_fails_the_check_of_each_other) {
    static const char *const names[] = {"first_fit", "next_fit", "best_fit",  "worst_fit",
                                        "buddy",     "lifo_fit", "quick_fit", "tlsf"};
    for (size_t i = 0; i < LENGTH(names); i++) {
        for (size_t j = 0; j < LENGTH(names); j++) {
            struct pmm_manager impostor = *find_manager(names[i])->manager;
            impostor.check = find_manager(names[j])->manager->check;
            if ((catch_panic(run_check, &impostor) != NULL) != (i != j))
                fail_msg("%s under the check of %s", names[i], names[j]);
        }
    }
}

static enum { OVERLAPS, LEAKS, MISCOUNTS, SCRIBBLES, TRUNCATES, REFUSES, LOSES_A_RANGE } flaw;
static struct Page *last_block;

static void flawed_init(void) {
    last_block = NULL;
    default_pmm_manager.init();
}

static void flawed_init_memmap(struct Page *base, size_t n) {
    if (flaw != LOSES_A_RANGE || default_pmm_manager.nr_free_pages() == 0)
        default_pmm_manager.init_memmap(base, n);
}

static struct Page *flawed_alloc(size_t n) {
    if (flaw == SCRIBBLES && last_block)
        *(char *)page2kva(last_block) ^= 1;
    if (flaw == OVERLAPS && last_block && n == 3)
        return last_block;
    if (flaw == REFUSES && n == 7)
        return NULL;
    struct Page *block = default_pmm_manager.alloc_pages(flaw == TRUNCATES ? (uint32_t)n : n);
    return last_block = block;
}

static void flawed_free(struct Page *base, size_t n) {
    last_block = NULL;
    default_pmm_manager.free_pages(base, flaw == LEAKS && n > 5 ? n - 1 : n);
}

static size_t flawed_count(void) {
    size_t count = default_pmm_manager.nr_free_pages();
    return count + (flaw == MISCOUNTS && count == 11);
}

TEST(broken_managers_fail_for_the_right_reason) {
    static const char *const reasons[] = {
        "not inside free memory", "nr_free_pages()",      "nr_free_pages()", "wrote to this page",
        "not inside free memory", "although a hole fits", "nr_free_pages()"};
    struct pmm_manager flawed = {.name = "flawed",
                                 .init = flawed_init,
                                 .init_memmap = flawed_init_memmap,
                                 .alloc_pages = flawed_alloc,
                                 .free_pages = flawed_free,
                                 .nr_free_pages = flawed_count,
                                 .check = default_pmm_manager.check};
    for (flaw = OVERLAPS; flaw <= LOSES_A_RANGE; flaw++)
        assert_panics(run_check, &flawed, reasons[flaw]);
}

static void free_run(void *run) {
    const struct frame_range *frames = run;
    free_pages((struct Page *)((uintptr_t)pages + frames->first * sizeof(*pages)), frames->count);
}

static void assert_refused(size_t first, size_t count, size_t culprit, const char *why) {
    size_t before = nr_free_pages();
    char *frame = format("frame %zu ", nbase + culprit);
    assert_panics(free_run, &(struct frame_range){first, count}, why);
    assert_panics(free_run, &(struct frame_range){first, count}, frame);
    assert_int_equal(nr_free_pages(), before);
    free(frame);
}

TEST(a_bad_free_panics_with_its_frame_and_changes_nothing) {
    for_each_manager (entry) {
        struct frame_range ram = host_install_ram(16, false);
        arena_start(entry->manager, ram);
        arena_add((struct frame_range){ram.first, 8});
        assert_ptr_equal(alloc_pages(4), pages);
        assert_refused(4, 1, 4, "double free");
        assert_refused(0, 8, 4, "double free");
        assert_refused(8, 1, 8, "reserved");
        assert_refused(1000, 1, 1000, "outside");
        assert_refused(0, 0, 0, "impossible size");
        if (entry->manager->block_size) {
            assert_refused(0, 1, 0, "whole block");
            assert_refused(0, 2, 0, "whole block");
            assert_refused(2, 2, 2, "whole block");
        } else {
            assert_refused(0, SIZE_MAX, 4, "double free");
        }
        free_pages(pages, entry->manager->block_size ? 3 : 4);
        assert_refused(0, 4, 0, "double free");
        assert_ptr_equal(alloc_pages(8), pages);
    }
}

TEST(a_freed_block_has_no_references) {
    for_each_manager (entry) {
        for (size_t n = 1; n <= 4; n *= 4) {
            start_with(entry->manager, n, false);
            struct Page *block = alloc_pages(n);
            set_page_ref(block + n - 1, 1);
            free_pages(block, n);
            assert_int_equal(page_ref(alloc_pages(n) + n - 1), 0);
        }
    }
}

static struct Page *panicking_alloc(size_t n) {
    if (n == 3)
        panic("three");
    return default_pmm_manager.alloc_pages(n);
}

static void ask_for_three(void) {
    alloc_pages(3);
}

TEST(a_caught_panic_leaves_the_lock_free_and_the_guards_on) {
    struct pmm_manager panicking = default_pmm_manager;
    panicking.alloc_pages = panicking_alloc;
    panicking.check = ask_for_three;
    assert_panics(run_check, &panicking, "three");
    alarm(10); /* a held lock would spin for ever */
    free_pages(alloc_pages(2), 2);
    alarm(0);
    assert_refused(0, 2, 0, "double free");
}

RUN_TESTS(CASE(every_manager_passes_its_own_check), CASE(each_policy_fails_the_check_of_each_other),
          CASE(broken_managers_fail_for_the_right_reason),
          CASE(a_bad_free_panics_with_its_frame_and_changes_nothing),
          CASE(a_freed_block_has_no_references),
          CASE(a_caught_panic_leaves_the_lock_free_and_the_guards_on))
