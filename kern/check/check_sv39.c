/* Reads, writes and executes through real mappings, and survives the faults that it expects. */
#include "checks.h"

#include "arena.h"
#include "kernel_map.h"
#include "machine.h"
#include "panic.h"
#include "trap.h"

enum { FRAMES = 16, READ_WRITE = PTE_R | PTE_W, RETURN_INSTRUCTION = 0x00008067 };

#define HERE 0x40000000UL
#define ELSEWHERE 0x2000000000UL /* under another entry of the root */

extern char text_start[], rodata_start[];

static volatile uint32_t *word_at(uintptr_t va) {
    return (volatile uint32_t *)va;
}

static void load(void *address) {
    (void)*word_at((uintptr_t)address);
}

static void store(void *address) {
    *word_at((uintptr_t)address) = 0;
}

static void execute(void *address) {
    __asm__ volatile("fence.i" : : : "memory");
    ((void (*)(void))address)();
}

static void expect_fault(void (*access)(void *), uintptr_t va, uintptr_t cause) {
    expect_panic(access, (void *)va, "page fault");
    assert(last_failure.cause == cause && last_failure.address == va);
}

static void insert(struct Page *page, uintptr_t va, unsigned permissions) {
    assert(page && page_insert(kernel_root, page, va, permissions) == 0);
}

static void check_sharing_and_replacing(void) {
    struct Page *page = alloc_page(), *other = alloc_page();
    insert(page, HERE, READ_WRITE);
    insert(page, ELSEWHERE, PTE_R);
    assert(page_ref(page) == 2 && nr_free_pages() == FRAMES - 2 - 4); /* two tables each */
    *word_at(HERE + 8) = 42;
    assert(*word_at(ELSEWHERE + 8) == 42 && ((uint32_t *)page2kva(page))[2] == 42);
    uintptr_t pa;
    assert(translate(kernel_root, HERE + 8, &pa) && pa == page2pa(page) + 8);

    ((uint32_t *)page2kva(other))[2] = 7;
    insert(other, HERE, READ_WRITE); /* a stale TLB entry would still show 42 */
    assert(*word_at(HERE + 8) == 7 && page_ref(page) == 1);
    page_remove(kernel_root, HERE);
    page_remove(kernel_root, ELSEWHERE);
    expect_fault(load, HERE, LOAD_PAGE_FAULT);
}

static void check_permissions(void) {
    struct Page *page = alloc_page();
    insert(page, HERE, READ_WRITE);
    *word_at(HERE) = RETURN_INSTRUCTION;
    expect_fault(execute, HERE, FETCH_PAGE_FAULT);
    expect_fault(load, HERE + PGSIZE, LOAD_PAGE_FAULT);
    insert(page, HERE, PTE_R | PTE_X);
    execute((void *)HERE);
    expect_fault(store, HERE, STORE_PAGE_FAULT);
    page_remove(kernel_root, HERE);
}

static void check_accessed_and_dirty(void) {
    struct Page *page = alloc_page();
    insert(page, HERE, READ_WRITE);
    const volatile pte_t *entry = get_pte(kernel_root, HERE, false);
    assert((*entry & (PTE_A | PTE_D)) == 0);
    load((void *)HERE);
    assert((*entry & (PTE_A | PTE_D)) == PTE_A);
    store((void *)HERE);
    assert(*entry & PTE_D);
    insert(page, HERE, PTE_R); /* new permissions do not make it clean */
    assert(*entry & PTE_D);
    insert(alloc_page(), HERE, PTE_R); /* but another page is */
    assert((*entry & (PTE_A | PTE_D)) == 0);
    page_remove(kernel_root, HERE);
}

/* Maps the whole megapage or gigapage in which one of our pages lies. */
static void check_large_page(int level) {
    struct Page *page = alloc_page();
    uintptr_t offset = page2pa(page) % level_size(level);
    assert(sv39_map(kernel_root, HERE, page2pa(page) - offset, READ_WRITE, level) == 0);
    *word_at(HERE + offset) = (uint32_t)level;
    assert(*(volatile uint32_t *)page2kva(page) == (uint32_t)level);
    assert(!get_pte(kernel_root, HERE + offset, true));
    page_remove(kernel_root, HERE + offset);
    expect_fault(load, HERE + offset, LOAD_PAGE_FAULT);
    free_page(page);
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

/* None of these may change anything; check_sv39() counts the free pages afterwards. */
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

/* RAM is mapped with the largest pages that fit, and the kernel's code with the smallest. */
static void check_direct_map(void) {
    int level;
    uintptr_t first = ROUNDUP(check_area.first, PTES_PER_TABLE);
    if (first + PTES_PER_TABLE <= check_area.first + check_area.count)
        assert(find_leaf(kernel_root, (uintptr_t)KADDR(first << PGSHIFT), &level) &&
               level > PAGE_LEVEL);
    assert(find_leaf(kernel_root, (uintptr_t)text_start, &level) && level == PAGE_LEVEL);
}

static void check_kernel_protection(void) {
    static uint32_t data = RETURN_INSTRUCTION;
    expect_fault(store, (uintptr_t)text_start, STORE_PAGE_FAULT);
    expect_fault(store, (uintptr_t)rodata_start, STORE_PAGE_FAULT);
    expect_fault(store, (uintptr_t)KADDR(PADDR(text_start)), STORE_PAGE_FAULT);
    expect_fault(store, (uintptr_t)KADDR(PADDR(stacks_start) - 4), STORE_PAGE_FAULT);
    expect_fault(execute, (uintptr_t)rodata_start, FETCH_PAGE_FAULT);
    expect_fault(execute, (uintptr_t)&data, FETCH_PAGE_FAULT);
    expect_panic(load, stacks_start, "stack overflow");
}

void check_sv39(void) {
    start_check_arena(FRAMES);
    check_sharing_and_replacing();
    check_permissions();
    check_accessed_and_dirty();
    check_large_page(MEGAPAGE_LEVEL);
    check_large_page(GIGAPAGE_LEVEL);
    check_kernel_protection();
    check_direct_map();
    check_flushes_for_tables();
    check_refusals();
    assert(nr_free_pages() == FRAMES);
    if (pmm_manager->block_size)
        check_neighbouring_blocks();
    check_the_last_frame();
    check_running_out_of_tables();
    check_counted_megapage();
}
