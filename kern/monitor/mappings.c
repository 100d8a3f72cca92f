/* The commands that look at virtual memory, and through it. */
#include "commands.h"

#include "kernel_map.h"
#include "stdio.h"

static const char *const page_names[] = {"4 KiB page", "2 MiB page", "1 GiB page"};

static void print_entry(pte_t pte, int level) {
    if (pte_is_leaf(pte))
        cprintf("%#lx %c%c%c %s", pte_address(pte), pte & PTE_R ? 'r' : '-',
                pte & PTE_W ? 'w' : '-', pte & PTE_X ? 'x' : '-', page_names[level]);
    else if (pte_is_table(pte))
        cprintf("table at %#lx", pte_address(pte));
    else
        cprintf("invalid");
}

/* Leaves that continue one another share a line. */
static size_t run_length(const pte_t *table, size_t first, int level) {
    size_t length = 1;
    while (pte_is_leaf(table[first]) && first + length < PTES_PER_TABLE &&
           table[first + length] ==
               table[first] + (PPN(length * level_size(level)) << PTE_PPN_SHIFT))
        length++;
    return length;
}

static void print_table(const pte_t *table, uintptr_t base, int level) {
    for (size_t i = 0, length; i < PTES_PER_TABLE; i += length) {
        length = run_length(table, i, level);
        if (!table[i])
            continue;
        uintptr_t va = base + i * level_size(level);
        if (!va_is_canonical(va))
            va |= ~0UL << 39;
        cprintf("%*s[%3zu] 0x%016lx -> ", 2 * (ROOT_LEVEL - level), "", i, va);
        print_entry(table[i], level);
        cprintf(length > 1 ? " x %zu\n" : "\n", length);
        if (pte_is_table(table[i]) && level > PAGE_LEVEL)
            print_table(KADDR(pte_address(table[i])), va, level - 1);
    }
}

void pagetable_command(char **arguments) {
    (void)arguments;
    cprintf("root at %#lx\n", PADDR(kernel_root));
    print_table(kernel_root, 0, ROOT_LEVEL);
}

bool address_argument(const char *word, uint64_t *va) {
    if (!number_argument(word, va))
        return false;
    if (!va_is_canonical(*va))
        cprintf("%#lx is no Sv39 address: bits 63 to 39 must equal bit 38\n", *va);
    return va_is_canonical(*va);
}

void walk_command(char **arguments) {
    uint64_t va;
    if (!address_argument(arguments[0], &va))
        return;
    const pte_t *table = kernel_root;
    for (int level = ROOT_LEVEL; level >= PAGE_LEVEL; level--) {
        pte_t pte = table[level_index(va, level)];
        cprintf("level %d: entry %3zu is 0x%016lx: ", level, level_index(va, level), pte);
        print_entry(pte, level);
        cprintf("\n");
        if (!pte_is_table(pte))
            break;
        table = KADDR(pte_address(pte));
    }
    uintptr_t pa;
    if (translate(kernel_root, va, &pa))
        cprintf("%#lx is at physical %#lx\n", va, pa);
    else
        cprintf("%#lx is not mapped\n", va);
}

void peek_command(char **arguments) {
    uint64_t va;
    if (address_argument(arguments[0], &va))
        cprintf("%#x\n", *(volatile uint8_t *)va);
}

void poke_command(char **arguments) {
    uint64_t va, byte;
    uintptr_t pa;
    if (!address_argument(arguments[0], &va) || !number_argument(arguments[1], &byte))
        return;
    if (byte > UINT8_MAX)
        cprintf("a byte is at most 255\n");
    else if (translate(kernel_root, va, &pa) &&
             (!ledger_covers(PPN(pa) - nbase) || !frame_is_allocated(PPN(pa) - nbase)))
        cprintf("refused: frame %lu is not allocated\n", PPN(pa));
    else
        *(volatile uint8_t *)va = (uint8_t)byte;
}
