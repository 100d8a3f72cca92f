/* The kernel's own page table: every part of the image and of RAM, and later changes to it. */
#include "inner_checks.h"

#include "arena.h"
#include "board.h"
#include "kernel_map.h"
#include "machine.h"
#include "memmap.h"
#include "string.h"
#include "util.h"

enum { UNMAPPED = 0, READ_WRITE = PTE_R | PTE_W };

extern char text_start[], rodata_start[], kernel_end[];

/* Returns how many bytes the same entry maps from there on. */
static size_t expect_mapping(uintptr_t va, uintptr_t pa, unsigned permissions) {
    int level;
    const pte_t *leaf = find_leaf(kernel_root, va, &level);
    unsigned found = leaf ? *leaf & (READ_WRITE | PTE_X | PTE_U) : UNMAPPED;
    if (found != permissions)
        panic("the page at %#lx has permissions %#x, not %#x", va, found, permissions);
    if (!leaf)
        return PGSIZE;
    assert(pte_address(*leaf) + va % level_size(level) == pa && (*leaf & PTE_G));
    return level_size(level) - va % level_size(level);
}

static size_t expect_in_direct_map(uintptr_t pa, unsigned permissions) {
    return expect_mapping((uintptr_t)KADDR(pa), pa, permissions);
}

static unsigned permissions_in_image(uintptr_t va) {
    for (size_t hart = 0; hart < MAX_HARTS; hart++)
        if (va == hart_stack_guard(hart))
            return UNMAPPED;
    if (va < (uintptr_t)text_start || va >= (uintptr_t)kernel_end)
        return UNMAPPED;
    if (va < (uintptr_t)rodata_start)
        return PTE_R | PTE_X;
    return va < (uintptr_t)stacks_start ? PTE_R : READ_WRITE;
}

static void check_image(void) {
    for (uintptr_t va = (uintptr_t)text_start - PGSIZE; va <= (uintptr_t)kernel_end; va += PGSIZE)
        expect_mapping(va, PADDR(va), permissions_in_image(va));
}

/* tests/data/layouts/reserved-nodes.dts has a `no-map` node of this name. */
static bool is_marked_no_map(uintptr_t pa) {
    for (const struct segment *s = segments; s < segments + segment_count; s++)
        if (s->owner && strcmp(s->owner, "secure@82000000") == 0 && s->start <= pa && pa < s->end)
            return true;
    return false;
}

static unsigned permissions_in_ram(uintptr_t pa) {
    if (is_marked_no_map(pa))
        return UNMAPPED;
    return pa >= PADDR(text_start) && pa < PADDR(stacks_start) ? PTE_R : READ_WRITE;
}

static bool holds_the_device_tree(uintptr_t pa) {
    return pa + PGSIZE > PADDR(board.tree.blob) && pa < PADDR(board.tree.blob) + board.tree.size;
}

static void check_bank(struct segment bank) {
    uintptr_t end = MIN(bank.end, DIRECT_MAP_END);
    for (uintptr_t pa = bank.start; pa < end;) {
        pa += expect_in_direct_map(pa, permissions_in_ram(pa));
        assert(pa <= end);
        expect_in_direct_map(pa - PGSIZE, permissions_in_ram(pa - PGSIZE));
    }
    if (end < DIRECT_MAP_END && !holds_the_device_tree(end))
        expect_in_direct_map(end, UNMAPPED);
}

static void describe_the_check_area(memmap_reporter report) {
    report(check_area.first << PGSHIFT, (uint64_t)CHECK_FRAMES * PGSIZE, NULL);
}

/* A range gets every page that it touches, and a page that is mapped already is left alone. */
static void check_adding(void) {
    const uintptr_t device = 0x10000000, page = PGSIZE;
    kernel_map_at_boot(device + page, page, PTE_R);
    kernel_map_at_boot(device + page - 1, page + 2, READ_WRITE);
    const unsigned expected[] = {UNMAPPED, READ_WRITE, PTE_R, READ_WRITE, UNMAPPED};
    for (size_t i = 0; i < LENGTH(expected); i++)
        expect_in_direct_map(device - page + i * page, expected[i]);
    kernel_map_at_boot(DIRECT_MAP_END, page, PTE_R);
    expect_in_direct_map(DIRECT_MAP_END, UNMAPPED);
}

/* It ends with just enough for a megapage, and must use one. */
static void check_mapping_after_the_image(void) {
    const size_t megapage = level_size(MEGAPAGE_LEVEL);
    const uintptr_t last = ROUNDUP((uintptr_t)kernel_end, megapage);
    kernel_map_image((uintptr_t)kernel_end, last + megapage, READ_WRITE);
    expect_mapping((uintptr_t)kernel_end, PADDR(kernel_end), READ_WRITE);
    assert(expect_mapping(last, last - KERNEL_IMAGE_OFFSET, READ_WRITE) == megapage);
    expect_mapping(last + megapage, 0, UNMAPPED);
}

static void check_forgetting(void) {
    const uintptr_t highest_user_page = (1UL << 38) - PGSIZE;
    const uintptr_t places[] = {0, highest_user_page, MAPPING_AREA_BASE};
    for (size_t i = 0; i < LENGTH(places); i++)
        kernel_root[level_index(places[i], ROOT_LEVEL)] = PTE_V | PTE_R;
    size_t flushes = full_tlb_flushes;
    kernel_map_forget();
    assert(full_tlb_flushes > flushes);
    for (size_t i = 0; i < LENGTH(places); i++)
        assert(kernel_root[level_index(places[i], ROOT_LEVEL)] == 0);
    expect_mapping((uintptr_t)kernel_end, PADDR(kernel_end), READ_WRITE);
}

/* The changes go into a spare table. It takes its memory from a spare map, as the real one did
 * before there was a manager. */
static void check_changes(void) {
    pte_t *real_root = kernel_root;
    struct saved_memmap real_map = save_memmap();
    assert(memmap_init(describe_the_check_area));
    kernel_root = memset(memmap_alloc(PGSIZE, "spare table"), 0, PGSIZE);
    check_adding();
    check_mapping_after_the_image();
    check_forgetting();
    kernel_root = real_root;
    restore_memmap(real_map);
}

static void check_adding_after_the_boot(void) {
    const uintptr_t device = 0x10000000;
    size_t before = nr_free_pages();
    assert(kernel_map_add(device + PGSIZE - 1, 2, PTE_R) == 0 && nr_free_pages() < before);
    expect_in_direct_map(device, PTE_R);
    expect_in_direct_map(device + PGSIZE, PTE_R);
    assert(kernel_map_add(DIRECT_MAP_END, 1, PTE_R) == -E_INVAL);
    page_remove(kernel_root, (uintptr_t)KADDR(device));
    page_remove(kernel_root, (uintptr_t)KADDR(device + PGSIZE));
    assert(nr_free_pages() == before);
}

void check_kernel_map(void) {
    check_image();
    for_each_bank (bank)
        check_bank(bank);
    check_adding_after_the_boot();
    check_changes();
}
