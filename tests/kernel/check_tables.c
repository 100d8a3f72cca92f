/* The corners of the page tables: refusals, running out of memory, and blocks at an edge. */
#include "inner_checks.h"

#include "arena.h"
#include "kernel_map.h"

enum { FRAMES = 16, READ_WRITE = PTE_R | PTE_W };

#define HERE 0x40000000UL
#define ELSEWHERE 0x2000000000UL /* under another entry of the root */

static void insert(struct Page *page, uintptr_t va, unsigned permissions) {
    assert(page && page_insert(kernel_root, page, va, permissions) == 0);
}

/* QEMU caches only leaves, so a missing flush would show on real hardware alone. They
 * are counted. */
static void check_flushes_for_tables(void) {
    size_t before = full_tlb_flushes;
    insert(alloc_page(), HERE, READ_WRITE);
    assert(full_tlb_flushes == before + 2);
    page_remove(kernel_root, HERE);
    assert(full_tlb_flushes == before + 4);
}

/* None of these may change anything; check_tables() counts the free pages afterwards. */
static void check_refusals(void) {
    const uintptr_t pa = 1UL << 31, not_canonical = 1UL << 38;
    assert(sv39_map(kernel_root, HERE, pa, 0, PAGE_LEVEL) == -E_INVAL);
    assert(sv39_map(kernel_root, HERE, pa, PTE_W, PAGE_LEVEL) == -E_INVAL);
    assert(sv39_map(kernel_root, HERE, pa, PTE_R, PAGE_LEVEL - 1) == -E_INVAL);
    assert(sv39_map(kernel_root, 0, 0, PTE_R, ROOT_LEVEL + 1) == -E_INVAL);
    assert(sv39_map(kernel_root, HERE + 1, pa, PTE_R, PAGE_LEVEL) == -E_INVAL);
    assert(sv39_map(kernel_root, HERE, pa + PGSIZE, PTE_R, MEGAPAGE_LEVEL) == -E_INVAL);
    assert(sv39_map(kernel_root, not_canonical, pa, PTE_R, PAGE_LEVEL) == -E_INVAL);
    assert(page_insert(kernel_root, pages + FRAMES, HERE, PTE_R) == -E_INVAL);

    insert(alloc_page(), HERE, PTE_R);
    assert(sv39_map(kernel_root, HERE, pa, PTE_R, MEGAPAGE_LEVEL) == -E_INVAL);
    page_remove(kernel_root, HERE);
}

static void check_running_out_of_tables(void) {
    start_check_arena(2); /* the page and one of its two tables */
    struct Page *page = alloc_page();
    assert(page_insert(kernel_root, page, HERE, READ_WRITE) == -E_NO_MEM);
    assert(nr_free_pages() == 1 && page_ref(page) == 0 && !get_pte(kernel_root, HERE, false));
}

/* A buddy's block goes back with its last mapping, whatever has happened to the next block. */
static void check_neighbouring_blocks(void) {
    start_check_arena(FRAMES);
    struct Page *low = alloc_pages(2), *high = alloc_pages(2);
    assert(high == low + 2);
    for (size_t i = 0; i < 4; i++)
        insert(low + i, HERE + i * PGSIZE, PTE_R);
    size_t free_before = nr_free_pages();
    page_remove(kernel_root, HERE + 2UL * PGSIZE);
    page_remove(kernel_root, HERE);
    assert(nr_free_pages() == free_before);
    page_remove(kernel_root, HERE + PGSIZE);
    assert(nr_free_pages() == free_before + 2);
    page_remove(kernel_root, HERE + 3UL * PGSIZE);
}

static void check_the_last_frame(void) {
    start_check_arena(4);
    for (size_t i = 0; i < 4; i++)
        assert(alloc_page());
    free_page(pages); /* for the two tables */
    free_page(pages + 1);
    insert(pages + 3, HERE, PTE_R);
    page_remove(kernel_root, HERE);
}

/* A megapage holds a reference to each of its frames, and one of them is mapped a second time. */
static void check_counted_megapage(void) {
    enum { MEGAPAGE = PTES_PER_TABLE, TABLES = 4 };
    size_t first = ROUNDUP(check_area.first, MEGAPAGE);
    if (first + MEGAPAGE + TABLES > check_area.first + check_area.count)
        return;
    arena_start(pmm_manager, (struct frame_range){first, MEGAPAGE + TABLES});
    arena_add((struct frame_range){first, MEGAPAGE});
    struct Page *block = alloc_pages(MEGAPAGE);
    arena_add((struct frame_range){first + MEGAPAGE, TABLES});
    assert(page_insert_large(kernel_root, block, HERE, READ_WRITE, MEGAPAGE_LEVEL) == 0);
    insert(block + 1, ELSEWHERE, PTE_R);
    page_remove(kernel_root, HERE);
    assert(nr_free_pages() == TABLES - 2 + (pmm_manager->block_size ? 0 : MEGAPAGE - 1));
    page_remove(kernel_root, ELSEWHERE);
    assert(nr_free_pages() == MEGAPAGE + TABLES);
}

void check_tables(void) {
    start_check_arena(FRAMES);
    check_flushes_for_tables();
    check_refusals();
    assert(nr_free_pages() == FRAMES);
    if (pmm_manager->block_size)
        check_neighbouring_blocks();
    check_the_last_frame();
    check_running_out_of_tables();
    check_counted_megapage();
}
