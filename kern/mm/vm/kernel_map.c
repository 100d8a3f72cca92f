/*
 * Maps the kernel's image and all of RAM, each part with the least permissions that it needs. There
 * is no page manager yet, and only one hart. So the tables come from the boot map, and need no
 * lock.
 */
#include "kernel_map.h"

#include "machine.h"
#include "string.h"
#include "util.h"

extern char text_start[], rodata_start[], kernel_end[];

static pte_t *new_table(void) {
    return memset(memmap_alloc(PGSIZE, "page tables"), 0, PGSIZE);
}

/* Whatever is mapped there already stays as it is. */
static void map_page(uintptr_t va, pte_t leaf, int level) {
    pte_t *entry = &kernel_root[level_index(va, ROOT_LEVEL)];
    for (int below = ROOT_LEVEL - 1; below >= level && !pte_is_leaf(*entry); below--) {
        if (!*entry)
            *entry = sv39_entry(PADDR(new_table()), 0);
        entry = (pte_t *)KADDR(pte_address(*entry)) + level_index(va, below);
    }
    if (!*entry)
        *entry = leaf;
}

/* Larger pages need fewer tables and fewer TLB entries. */
static void map_range(uintptr_t va, uintptr_t pa, size_t size, unsigned permissions) {
    while (size > 0) {
        int level = ROOT_LEVEL;
        while (level > PAGE_LEVEL && ((va | pa) % level_size(level) || size < level_size(level)))
            level--;
        map_page(va, sv39_entry(pa, permissions | PTE_G | PTE_A | PTE_D), level);
        va += level_size(level);
        pa += level_size(level);
        size -= level_size(level);
    }
    tlb_flush_this_hart();
}

void kernel_map_image(uintptr_t start, uintptr_t end, unsigned permissions) {
    map_range(start, PADDR(start), end - start, permissions);
}

static void map_directly(uint64_t start, uint64_t end, unsigned permissions) {
    end = MIN(end, DIRECT_MAP_END);
    if (start < end)
        map_range((uintptr_t)KADDR(start), start, end - start, permissions);
}

/* The kernel's code and constants are in RAM too, and must not be writable through this map. */
static void map_ram(uint64_t start, uint64_t end) {
    uint64_t code = PADDR(text_start), data = PADDR(stacks_start);
    map_directly(start, MIN(end, code), PTE_R | PTE_W);
    map_directly(MAX(start, code), MIN(end, data), PTE_R);
    map_directly(MAX(start, data), end, PTE_R | PTE_W);
}

static struct segment rest_of_bank, lowest_gap;

static void note_gap(uint64_t start, uint64_t size, const char *owner) {
    if (size == 0 || start >= lowest_gap.start)
        return;
    uint64_t end = ROUNDUP(start + MIN(size, rest_of_bank.end - start), PGSIZE);
    if (end > rest_of_bank.start)
        lowest_gap = (struct segment){ROUNDDOWN(start, PGSIZE), end, owner};
}

/* Even a mapping that is never used lets a hart read ahead, so these ranges get none. */
static void map_bank(struct segment bank, memmap_source describe_unmappable) {
    for (rest_of_bank = bank; rest_of_bank.start < bank.end; rest_of_bank.start = lowest_gap.end) {
        lowest_gap = (struct segment){bank.end, bank.end, NULL};
        describe_unmappable(note_gap);
        map_ram(rest_of_bank.start, lowest_gap.start);
    }
}

void kernel_map_init(memmap_source describe_unmappable) {
    kernel_root = new_table();
    kernel_map_image((uintptr_t)text_start, (uintptr_t)rodata_start, PTE_R | PTE_X);
    kernel_map_image((uintptr_t)rodata_start, (uintptr_t)stacks_start, PTE_R);
    for (size_t hart = 0; hart < MAX_HARTS; hart++) /* the last stack runs on into the data */
        kernel_map_image(hart_stack_guard(hart) + PGSIZE,
                         hart + 1 < MAX_HARTS ? hart_stack_guard(hart + 1) : (uintptr_t)kernel_end,
                         PTE_R | PTE_W);
    for_each_bank (bank)
        map_bank(bank, describe_unmappable);

    write_csr(satp, SATP_SV39 | PPN(PADDR(kernel_root)));
    tlb_flush_this_hart();
}

void kernel_map_at_boot(uintptr_t start, size_t size, unsigned permissions) {
    for (uintptr_t pa = ROUNDDOWN(start, PGSIZE); pa < start + size; pa += PGSIZE)
        map_directly(pa, pa + PGSIZE, permissions);
}

/* ---- After the boot ---- */

int kernel_map_add(uintptr_t start, size_t size, unsigned permissions) {
    int error = start + size > DIRECT_MAP_END ? -E_INVAL : 0;
    for (uintptr_t pa = ROUNDDOWN(start, PGSIZE), mapped; !error && pa < start + size; pa += PGSIZE)
        if (!translate(kernel_root, (uintptr_t)KADDR(pa), &mapped))
            error =
                sv39_map(kernel_root, (uintptr_t)KADDR(pa), pa, permissions | PTE_G, PAGE_LEVEL);
    return error;
}

void kernel_map_forget(void) {
    memset(kernel_root, 0, PGSIZE / 2); /* the lower half of the address space */
    kernel_root[level_index(MAPPING_AREA_BASE, ROOT_LEVEL)] = 0;
    tlb_flush_all();
}
