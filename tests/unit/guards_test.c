/* The guards refuse every misuse, whether the manager is audited, trusted or behind caches. */
#include "unit.h"

#include <unistd.h>

#include "../kernel/inner_checks.h"
#include "compact.h"
#include "page_cache.h"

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
    discard(frame);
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

/* A student may copy one of them into ucore, which has no guards. */
TEST(the_classic_managers_clear_references_themselves) {
    for (const struct manager_entry *entry = manager_table; entry < manager_table + 5; entry++) {
        start_with(entry->manager, 4, false);
        struct Page *block = pmm_manager->alloc_pages(4);
        block[0].ref = block[3].ref = 1;
        pmm_manager->free_pages(block, 4);
        assert_int_equal(block[0].ref + block[3].ref, 0);
    }
}

static struct Page *panicking_alloc(size_t n) {
    if (n == 3)
        panic("three");
    return default_pmm_manager.alloc_pages(n);
}

static void run_check(void *unused) {
    (void)unused;
    pmm_run_check();
}

static void ask_for_three(void) {
    alloc_pages(3);
}

TEST(a_caught_panic_leaves_the_lock_free_and_the_guards_on) {
    struct pmm_manager panicking = default_pmm_manager;
    panicking.alloc_pages = panicking_alloc;
    panicking.check = ask_for_three;
    start_with(&panicking, 16, false);
    assert_panics(run_check, NULL, "three");
    alarm(10); /* a held lock would spin for ever */
    free_pages(alloc_pages(2), 2);
    alarm(0);
    assert_refused(0, 2, 0, "double free");
}

/* make prove covers the guards with no caches before them. */
TEST(the_guards_behind_caches_agree_with_a_naive_model) {
    for_each_manager (entry) {
        start_with(entry->manager, CHECK_FRAMES, false);
        for (uint64_t seed = 0; seed < 12; seed++)
            check_guards_once(seed & 1, true, seed, 2000);
        check_guards();
    }
}

static void start_with_caches(const struct pmm_manager *manager) {
    start_with(manager, 64, true);
    ledger_trust_the_manager();
    page_caches_start();
}

TEST(pages_in_other_harts_caches_are_counted_and_can_be_had) {
    for_each_manager (entry) {
        start_with_caches(entry->manager);
        host_hart_index = 1;
        struct Page *page = alloc_page();
        free_page(page);
        assert_int_equal(pmm_manager->nr_free_pages(), 32);
        host_hart_index = 0;
        assert_int_equal(nr_free_pages(), 64);
        assert_refused((size_t)(page - pages), 1, (size_t)(page - pages), "double free");
        assert_ptr_equal(alloc_pages(64), pages);
    }
}

TEST(compaction_drains_the_caches) {
    for_each_manager (entry) {
        start_with_caches(entry->manager);
        free_page(alloc_page());
        struct relocation block = {.from = alloc_pages(2), .count = 2};
        list_entry_t blocks;
        list_init(&blocks);
        list_add(&blocks, &block.link);
        compact_frames(&blocks);
        assert_ptr_equal(block.to, pages);
        assert_int_equal(pmm_manager->nr_free_pages(), 62);
        assert_true(has_page_caches());
    }
}

/* A restart leaves buddy_huge with regions of no kind, in which freed blocks may wait too. */
TEST(blocks_that_outlive_a_restart_merge_again) {
    enum { FRAMES = 8192 };
    for_each_manager (entry) {
        start_with(entry->manager, FRAMES, false);
        while (alloc_page()) {
        }
        arena_restart();
        for (size_t frame = 0; frame < FRAMES; frame++)
            free_page(pages + frame);
        assert_ptr_equal(alloc_pages(FRAMES), pages);
    }
}

TEST(the_records_of_a_page_take_at_most_48_bytes) {
    enum { FRAMES = 1 << 20 };
    assert_in_range(arena_storage_size(FRAMES) + largest_index_size(FRAMES), 0, 48UL * FRAMES);
}

RUN_TESTS(CASE(a_bad_free_panics_with_its_frame_and_changes_nothing),
          CASE(a_freed_block_has_no_references),
          CASE(the_classic_managers_clear_references_themselves),
          CASE(a_caught_panic_leaves_the_lock_free_and_the_guards_on),
          CASE(the_guards_behind_caches_agree_with_a_naive_model),
          CASE(pages_in_other_harts_caches_are_counted_and_can_be_had),
          CASE(compaction_drains_the_caches), CASE(blocks_that_outlive_a_restart_merge_again),
          CASE(the_records_of_a_page_take_at_most_48_bytes))
