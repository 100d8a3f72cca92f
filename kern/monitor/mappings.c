/* The commands that look at virtual memory, and through it. */
#include "commands.h"

#include "kernel_map.h"
#include "machine.h"
#include "stdio.h"
#include "words.h"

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
    if (!parse_number(word, va) && find_holding(word)) {
        *va = address_of(find_holding(word));
        return true;
    }
    if (!number_argument(word, va))
        return false;
    if (!va_is_canonical(*va))
        cprintf("%#lx is no Sv39 address: bits 63 to 39 must equal bit 38\n", *va);
    return va_is_canonical(*va);
}

void satp_command(char **arguments) {
    (void)arguments;
    uint64_t satp = read_csr(satp), frame = satp & SATP_FRAME_MASK;
    cprintf("satp = 0x%016lx\n", satp);
    cprintf("  MODE (bits 63..60) = %lu: %s\n", satp >> 60,
            satp >> 60 == SATP_SV39 >> 60 ? "Sv39" : "not Sv39");
    cprintf("  ASID (bits 59..44) = %lu: there is one address space\n", satp >> 44 & 0xffff);
    cprintf("  PPN  (bits 43..0)  = %#lx: the root table is at physical %#lx\n", frame,
            frame << PGSHIFT);
}

static void print_bits(pte_t pte) {
    static const char *const names[] = {"Valid",  "Read",     "Write", "eXecute", "User",
                                        "Global", "Accessed", "Dirty", "counted"};
    cprintf("         PPN %#lx, bits:", PPN(pte_address(pte)));
    for (size_t i = 0; i < LENGTH(names); i++)
        if (pte >> i & 1)
            cprintf(" %s", names[i]);
    cprintf("\n");
}

void walk_command(char **arguments) {
    uint64_t va;
    if (!address_argument(arguments[0], &va))
        return;
    cprintf("%#lx: VPN[2] = %zu, VPN[1] = %zu, VPN[0] = %zu, offset = 0x%lx\n", va,
            level_index(va, 2), level_index(va, 1), level_index(va, 0), va % PGSIZE);
    uintptr_t table = PADDR(kernel_root);
    for (int level = ROOT_LEVEL; level >= PAGE_LEVEL; level--) {
        size_t index = level_index(va, level);
        pte_t pte = ((const pte_t *)KADDR(table))[index];
        cprintf("level %d: entry %3zu at %#lx is 0x%016lx: ", level, index,
                table + index * sizeof(pte), pte);
        print_entry(pte, level);
        cprintf("\n");
        if (pte & PTE_V)
            print_bits(pte);
        if (pte_is_leaf(pte)) {
            cprintf("%#lx is at physical %#lx = %#lx + 0x%lx\n", va,
                    pte_address(pte) + va % level_size(level), pte_address(pte),
                    va % level_size(level));
            return;
        }
        if (!pte_is_table(pte))
            break;
        table = pte_address(pte);
    }
    cprintf("%#lx is not mapped\n", va);
}

static void read_byte(void *address) {
    (void)*(volatile uint8_t *)address;
}

static const char *outcome_of_reading(uint64_t va) {
    return catch_panic(read_byte, (void *)va) ? "a page fault" : "it works";
}

/* A trap to the firmware may empty the TLB, so nothing is printed, and no timer runs, until the
 * end. */
void tlb_command(char **arguments) {
    uint64_t va;
    int level;
    if (!address_argument(arguments[0], &va))
        return;
    pte_t *entry = va < DIRECT_MAP_BASE ? find_leaf(kernel_root, va, &level) : NULL;
    if (!entry) {
        cprintf("%#lx is no page of yours; map one with vmap\n", va);
        return;
    }
    intr_state_t interrupts = all_interrupts_save();
    const char *mapped = outcome_of_reading(va);
    *entry &= ~(pte_t)PTE_V;
    const char *before_flush = outcome_of_reading(va);
    tlb_flush_page(va);
    const char *after_flush = outcome_of_reading(va);
    *entry |= PTE_V;
    tlb_flush_page(va);
    all_interrupts_restore(interrupts);
    cprintf("a read while the entry is valid:  %s\n", mapped);
    cprintf("a read after V is cleared:        %s\n", before_flush);
    cprintf("a read after sfence.vma:          %s\n", after_flush);
    cprintf("The entry is valid again.\n");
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
        cprintf("refused: the page at physical %#lx is not allocated\n", ROUNDDOWN(pa, PGSIZE));
    else
        *(volatile uint8_t *)va = (uint8_t)byte;
}
