/* SLUB, the list heap, Sv39 tables and compaction. */
#include "unit.h"

#include "../kernel/inner_checks.h"
#include "byte_allocator.h"
#include "heap.h"
#include "kmalloc.h"
#include "movable.h"
#include "stamp.h"

enum { FRAMES = 256, READ_WRITE = PTE_R | PTE_W };

static void run_heap_checks(void *unused) {
    (void)unused;
    check_slub();
    check_slub_plain();
    check_caches();
    check_kmalloc();
    check_heap();
}

TEST(both_heaps_pass_their_checks_over_every_manager) {
    for_each_manager (entry) {
        start_with(entry->manager, FRAMES, true);
        assert_null(catch_panic(run_heap_checks, NULL));
    }
}

TEST(each_byte_allocator_starts_afresh_with_its_own_policy) {
    for (const struct byte_allocator *heap = byte_allocators; heap->name; heap++) {
        for (int start = 0; start < 2; start++) { /* the second must forget the first's pages */
            start_with(&default_pmm_manager, FRAMES, true);
            heap->init();
            assert_true(heap->alloc(8) && nr_free_pages() < FRAMES);
        }
        void *large = heap->alloc(500), *wall = heap->alloc(8), *small = heap->alloc(100);
        assert_true(wall && heap->alloc(100));
        heap->free(large);
        heap->free(small);
        assert_ptr_equal(heap->alloc(100), strcmp(heap->name, "first_fit") == 0 ? large : small);
    }
}

static pte_t *new_root(void) {
    return memset(page2kva(alloc_page()), 0, PGSIZE);
}

TEST(mappings_follow_a_naive_table) {
    enum { PLACES = 27 };
    struct Page *mapped[PLACES] = {0};
    uint64_t seed = 1;
    start_with(&buddy_pmm_manager, FRAMES, true);
    pte_t *root = new_root();
    uintptr_t places[PLACES], pa;
    for (size_t i = 0; i < PLACES; i++)
        places[i] = (i / 9 << 30) + (i / 3 % 3 << 21) + (i % 3 << 12);
    for (size_t round = 0; round < 2000; round++) {
        size_t i = random_below(&seed, PLACES), action = random_below(&seed, 4);
        struct Page *page = action == 0   ? alloc_page()
                            : action == 1 ? mapped[random_below(&seed, PLACES)]
                                          : NULL;
        if (page)
            assert_int_equal(page_insert(root, page, places[i], READ_WRITE), 0);
        else
            page_remove(root, places[i]);
        mapped[i] = page;
        for (size_t j = 0; j < PLACES; j++) {
            int references = 0;
            for (size_t k = 0; k < PLACES; k++)
                references += mapped[k] == mapped[j];
            assert_int_equal(translate(root, places[j] + 5, &pa), mapped[j] != NULL);
            assert_true(!mapped[j] ||
                        (pa == page2pa(mapped[j]) + 5 && page_ref(mapped[j]) == references));
        }
    }
    for (size_t i = 0; i < PLACES; i++)
        page_remove(root, places[i]);
    assert_int_equal(nr_free_pages(), FRAMES - 1);
}

TEST(a_megapage_is_counted_and_freed_whole) {
    start_with(&buddy_pmm_manager, 2048, true);
    pte_t *root = new_root();
    struct Page *block = alloc_pages(512);
    uintptr_t va = 3UL << 21, pa;
    assert_int_equal(page_insert_large(root, block, va + PGSIZE, READ_WRITE, MEGAPAGE_LEVEL),
                     -E_INVAL);
    assert_int_equal(page_insert_large(root, block, va, READ_WRITE, MEGAPAGE_LEVEL), 0);
    assert_true(translate(root, va + 0x12345, &pa) && pa == page2pa(block) + 0x12345);
    assert_int_equal(page_insert(root, block, va + PGSIZE, READ_WRITE), -E_INVAL);
    page_remove(root, va + 0x12345);
    assert_int_equal(nr_free_pages(), 2047);
}

static bool is_allocated(const struct Page *page) {
    return frame_is_allocated(index_of_page(page));
}

/* One frame of a megapage is mapped again by itself, and the two mappings go in either order. */
static void alias_a_megapage(const struct pmm_manager *manager, size_t frame, bool alias_first) {
    const uintptr_t large = 3UL << 21, small = 9UL << 21;
    start_with(manager, 2048, true);
    struct Page *block = alloc_pages(512);
    pte_t *root = new_root();
    assert_int_equal(page_insert_large(root, block, large, READ_WRITE, MEGAPAGE_LEVEL), 0);
    assert_int_equal(page_insert(root, block + frame, small, READ_WRITE), 0);
    page_remove(root, alias_first ? small : large);
    for (size_t i = 0; i < 512; i++)
        assert_int_equal(is_allocated(block + i), alias_first || i == frame || manager->block_size);
    page_remove(root, alias_first ? large : small);
    assert_int_equal(nr_free_pages(), 2047);
}

TEST(a_frame_of_a_megapage_may_be_mapped_again) {
    for (size_t i = 0; i < 4; i++) {
        alias_a_megapage(&default_pmm_manager, i / 2, i % 2);
        alias_a_megapage(&buddy_pmm_manager, i / 2, i % 2);
    }
}

TEST(an_invalid_entry_may_hold_a_swap_slot) {
    const uintptr_t va = 5UL << 12;
    const pte_t slot = 0xfffe; /* every bit but PTE_V */
    uintptr_t pa;
    start_with(&default_pmm_manager, FRAMES, true);
    pte_t *root = new_root(), *entry = get_pte(root, va, true);
    *entry = slot;
    assert_false(translate(root, va, &pa));
    page_remove(root, va);
    assert_int_equal(*get_pte(root, va, false), slot);
    struct Page *page = alloc_page();
    assert_int_equal(page_insert(root, page, va, READ_WRITE), 0);
    assert_true(translate(root, va, &pa) && pa == page2pa(page));
    page_remove(root, va);
    assert_int_equal(nr_free_pages(), FRAMES - 1);
}

TEST(accesses_are_recorded_for_harts_that_fault_instead) {
    start_with(&default_pmm_manager, FRAMES, true);
    pte_t *root = new_root();
    page_insert(root, alloc_page(), 0, READ_WRITE);
    const pte_t *entry = get_pte(root, 0, false);
    assert_false(sv39_record_access(root, 0, PTE_X) || sv39_record_access(root, PGSIZE, PTE_R));
    assert_int_equal(*entry & (PTE_A | PTE_D), 0);
    assert_true(sv39_record_access(root, 8, PTE_R));
    assert_true(sv39_record_access(root, 8, PTE_R)); /* as if another hart had been quicker */
    assert_int_equal(*entry & (PTE_A | PTE_D), PTE_A);
    assert_true(sv39_record_access(root, 8, PTE_W));
    assert_int_equal(*entry & (PTE_A | PTE_D), PTE_A | PTE_D);
    static const pte_t faults_for_ever[] = {PTE_U, 1ULL << 60};
    for (size_t i = 0; i < LENGTH(faults_for_ever); i++) {
        *get_pte(root, 0, false) ^= faults_for_ever[i];
        assert_false(sv39_record_access(root, 8, PTE_R));
        *get_pte(root, 0, false) ^= faults_for_ever[i];
    }
}

static void *contents(pte_t *root, const struct movable *block, size_t page) {
    uintptr_t pa = 0;
    assert_true(translate(root, (uintptr_t)block->address + page * PGSIZE, &pa));
    assert_int_equal(pa, page2pa(block->frames.from + page));
    return KADDR(pa);
}

TEST(compaction_keeps_every_byte_and_spares_pinned_pages) {
    for_each_manager (entry) {
        struct movable blocks[24] = {0};
        struct Page *pinned[8];
        uint64_t seed = 7;
        size_t moved = 0, pins = 0;
        start_with(entry->manager, FRAMES, true);
        pte_t *root = new_root();
        movable_init(root);
        for (size_t round = 0; round < 240; round++) {
            size_t b = random_below(&seed, LENGTH(blocks));
            if (blocks[b].address)
                movable_free(&blocks[b]);
            if (movable_alloc(&blocks[b], 1 + random_below(&seed, 12)) != 0)
                blocks[b].address = NULL;
            for (size_t i = 0; blocks[b].address && i < blocks[b].frames.count; i++)
                stamp_write(contents(root, &blocks[b], i), b * FRAMES + i, STAMP_EVERY_WORD);
            if (round % 30 != 29)
                continue;
            if ((pinned[pins] = alloc_page()))
                stamp_write(page2kva(pinned[pins++]), 0, STAMP_EVERY_WORD);
            size_t free_before = nr_free_pages();
            moved += movable_compact();
            assert_int_equal(nr_free_pages(), free_before);
            for (b = 0; b < LENGTH(blocks); b++)
                for (size_t i = 0; blocks[b].address && i < blocks[b].frames.count; i++)
                    assert_true(stamp_intact(contents(root, &blocks[b], i), b * FRAMES + i,
                                             STAMP_EVERY_WORD));
            for (size_t i = 0; i < pins; i++)
                assert_true(stamp_intact(page2kva(pinned[i]), 0, STAMP_EVERY_WORD));
        }
        assert_true(moved > 100);
    }
}

TEST(a_movable_block_and_the_gap_after_it_must_fit_the_mapping_area) {
    enum { AREA_PAGES = 1 << 18 };
    struct movable block;
    start_with(&default_pmm_manager, AREA_PAGES + 1024, true);
    movable_init(new_root());
    assert_int_equal(movable_alloc(&block, AREA_PAGES), -E_NO_MEM);
    assert_int_equal(movable_alloc(&block, AREA_PAGES - 1), 0);
}

/* From its `first_failure`th call on, this manager has nothing. */
static size_t calls, first_failure;

static struct Page *failing_alloc(size_t n) {
    return calls++ >= first_failure ? NULL : default_pmm_manager.alloc_pages(n);
}

/* Each scenario gives back what it got, and returns whether it got everything. */
static bool use_objects(void *(*get)(size_t), void (*release)(void *)) {
    void *objects[40];
    bool complete = true;
    for (size_t i = 0; i < LENGTH(objects); i++)
        complete &= (objects[i] = get(8UL << i % 12)) != NULL;
    for (size_t i = 0; i < LENGTH(objects); i++)
        release(objects[i]);
    return complete;
}

static bool use_slub(void) {
    kmalloc_init(0);
    char *small = kzalloc(10), *grown = small ? krealloc(small, 9000) : NULL;
    assert_true(!small || (grown ? grown : small)[9] == 0);
    kfree(grown ? grown : small);
    struct kmem_cache *cache = kmem_cache_create("test", 3000, 0, SLAB_DEBUG);
    void *object = kmem_cache_alloc(cache);
    kmem_cache_free(cache, object);
    assert_true(kmem_cache_destroy(cache));
    bool complete = use_objects(kmalloc, kfree) && grown && object;
    kmem_shrink_all();
    return complete;
}

static bool use_heap(void) {
    heap_init(HEAP_BEST_FIT);
    return use_objects(heap_alloc, heap_free);
}

static bool use_mappings(void) {
    static _Alignas(PGSIZE) pte_t root[PTES_PER_TABLE];
    struct movable block;
    struct Page *page = alloc_page();
    bool inserted = page && page_insert(root, page, 1UL << 33, READ_WRITE) == 0;
    movable_init(root);
    bool placed = movable_alloc(&block, 600) == 0; /* it needs two tables at the last level */
    if (placed)
        movable_free(&block);
    if (inserted)
        page_remove(root, 1UL << 33);
    else if (page)
        free_page(page);
    return inserted && placed;
}

TEST(failing_each_allocation_in_turn_leaks_nothing) {
    bool (*const scenarios[])(void) = {use_slub, use_heap, use_mappings};
    struct pmm_manager failing = default_pmm_manager;
    failing.alloc_pages = failing_alloc;
    for (size_t i = 0; i < LENGTH(scenarios); i++) {
        bool complete = false;
        for (first_failure = 0; !complete; first_failure++) {
            start_with(&failing, 1024, true);
            calls = 0;
            complete = scenarios[i]();
            assert_int_equal(complete, calls <= first_failure);
            assert_int_equal(nr_free_pages(), 1024);
        }
        assert_true(first_failure > 4);
    }
}

RUN_TESTS(CASE(both_heaps_pass_their_checks_over_every_manager),
          CASE(mappings_follow_a_naive_table), CASE(a_megapage_is_counted_and_freed_whole),
          CASE(a_frame_of_a_megapage_may_be_mapped_again),
          CASE(an_invalid_entry_may_hold_a_swap_slot),
          CASE(accesses_are_recorded_for_harts_that_fault_instead),
          CASE(compaction_keeps_every_byte_and_spares_pinned_pages),
          CASE(each_byte_allocator_starts_afresh_with_its_own_policy),
          CASE(a_movable_block_and_the_gap_after_it_must_fit_the_mapping_area),
          CASE(failing_each_allocation_in_turn_leaks_nothing))
