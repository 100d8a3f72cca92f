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
    assert(nr_free_pages() == FRAMES);
}
