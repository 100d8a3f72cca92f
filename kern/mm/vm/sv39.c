/*
 * Sv39 page tables. A table is one page of 512 entries. A virtual address chooses one entry in
 * each of three tables, and then a byte in the page:
 *
 *      63        39 38      30 29      21 20      12 11         0
 *     +------------+----------+----------+----------+------------+
 *     | as bit 38  |  VPN[2]  |  VPN[1]  |  VPN[0]  |   offset   |
 *     +------------+----------+----------+----------+------------+
 *                    level 2,   level 1    level 0
 *                    the root
 *
 * An entry holds the number of a frame, and ten bits that mmu.h names:
 *
 *      63        54 53                      10 9   8 7 6 5 4 3 2 1 0
 *     +------------+--------------------------+-----+-+-+-+-+-+-+-+-+
 *     |     0      |    frame number (PPN)    | RSW |D|A|G|U|X|W|R|V|
 *     +------------+--------------------------+-----+-+-+-+-+-+-+-+-+
 *
 * With V clear, it maps nothing. With R, W and X all clear, the frame is the next table. Otherwise
 * it is a leaf, and the frame is the data: 4 KiB at level 0, 2 MiB at level 1, 1 GiB at level 2.
 *
 * A hart remembers translations in its TLB. So every change is made in this order: write the entry,
 * flush the TLBs, and only then free what the entry led to.
 */
#include "guards.h"
#include "kernel_map.h"
#include "string.h"
#include "sv39_inside.h"

pte_t *kernel_root; /* kernel_map.c builds it */

/* Follows va from the root, as the hardware does. It stops at `lowest_level`, or before that at the
 * first entry that is not a table. */
struct place sv39_walk(pte_t *root, uintptr_t va, int lowest_level) {
    pte_t *table = root;
    for (int level = ROOT_LEVEL;; level--) {
        pte_t *entry = &table[level_index(va, level)];
        if (level == lowest_level || !pte_is_table(*entry))
            return (struct place){entry, level};
        table = KADDR(pte_address(*entry));
    }
}

pte_t *find_leaf(pte_t *root, uintptr_t va, int *level) {
    if (!va_is_canonical(va))
        return NULL;
    struct place place = sv39_walk(root, va, PAGE_LEVEL);
    *level = place.level;
    return pte_is_leaf(*place.entry) ? place.entry : NULL;
}

bool translate(pte_t *root, uintptr_t va, uintptr_t *pa) {
    int level;
    intr_state_t interrupts = lock_tables();
    const pte_t *leaf = find_leaf(root, va, &level);
    if (leaf)
        *pa = pte_address(*leaf) + va % level_size(level);
    unlock_tables(interrupts);
    return leaf != NULL;
}

/* ---- Tables come and go as they are needed ---- */

static bool is_empty(const pte_t *table) {
    for (size_t i = 0; i < PTES_PER_TABLE; i++)
        if (table[i])
            return false;
    return true;
}

/* Frees the empty tables on the way to va, from the bottom up. */
static void prune(pte_t *root, uintptr_t va) {
    for (int level = MEGAPAGE_LEVEL; level <= ROOT_LEVEL; level++) {
        pte_t *entry = sv39_walk(root, va, level).entry;
        uintptr_t table = pte_address(*entry);
        if (pte_is_table(*entry) && is_empty(KADDR(table))) {
            *entry = 0;
            tlb_flush_all();
            free_page(pa2page(table));
        }
    }
}

static bool add_table(pte_t *entry) {
    struct Page *page = alloc_under_lock(alloc_pages, 1);
    if (!page)
        return false;
    memset(page2kva(page), 0, PGSIZE);
    write_entry(entry, sv39_entry(page2pa(page), 0));
    tlb_flush_all(); /* a hart may remember even that an entry was invalid */
    return true;
}

/* Adds the tables that are missing between the root and `level`. */
static int add_tables(pte_t *root, uintptr_t va, int level) {
    for (int above = ROOT_LEVEL; above > level; above--) {
        pte_t *entry = sv39_walk(root, va, above).entry;
        if (pte_is_table(*entry))
            continue;
        if (*entry != 0) /* a larger page, or its swap slot */
            return -E_INVAL;
        if (!add_table(entry)) {
            prune(root, va);
            return -E_NO_MEM;
        }
    }
    return 0;
}

pte_t *get_pte(pte_t *root, uintptr_t va, bool create) {
    if (!va_is_canonical(va))
        return NULL;
    struct place place;
    int error;
    do {
        intr_state_t interrupts = lock_tables();
        error = create ? add_tables(root, va, PAGE_LEVEL) : 0;
        place = sv39_walk(root, va, PAGE_LEVEL);
        unlock_tables(interrupts);
    } while (error == -E_NO_MEM && pmm_reclaim(1));
    return place.level == PAGE_LEVEL ? place.entry : NULL;
}

/* ---- Mapping and unmapping ---- */

static bool holds_references(pte_t pte) {
    return pte_is_leaf(pte) && (pte & PTE_COUNTED);
}

/* The new page gains its reference before the old one loses its own: they may be the same page. */
static void replace_leaf(pte_t *entry, pte_t leaf, uintptr_t va, int level) {
    size_t frames = level_size(level) / PGSIZE;
    if (holds_references(leaf))
        references_take(pa2page(pte_address(leaf)), frames);
    pte_t old = write_entry(entry, leaf);
    tlb_flush_page(va);
    if (holds_references(old))
        references_drop(pa2page(pte_address(old)), frames);
}

static bool can_be_mapped(uintptr_t va, pte_t leaf, int level) {
    if (level < PAGE_LEVEL || level > ROOT_LEVEL || !va_is_canonical(va))
        return false;
    bool has_descriptors = PPN(pte_address(leaf) + level_size(level)) <= npage;
    return va % level_size(level) == 0 && is_a_legal_leaf(leaf, level) &&
           (has_descriptors || !holds_references(leaf));
}

int sv39_map_under_lock(pte_t *root, uintptr_t va, uintptr_t pa, unsigned bits, int level) {
    pte_t leaf = sv39_entry(pa, bits);
    if (pa % PGSIZE || !can_be_mapped(va, leaf, level))
        return -E_INVAL;
    intr_state_t interrupts = lock_tables();
    int error = add_tables(root, va, level);
    pte_t *entry = sv39_walk(root, va, level).entry;
    if (pte_is_table(*entry)) /* smaller pages are mapped here */
        error = -E_INVAL;
    if (!error)
        replace_leaf(entry, leaf, va, level);
    unlock_tables(interrupts);
    return error;
}

static int map_leaf(pte_t *root, uintptr_t va, uintptr_t pa, unsigned bits, int level) {
    int error;
    do
        error = sv39_map_under_lock(root, va, pa, bits, level);
    while (error == -E_NO_MEM && pmm_reclaim(1));
    return error;
}

int sv39_map(pte_t *root, uintptr_t va, uintptr_t pa, unsigned permissions, int level) {
    return map_leaf(root, va, pa, permissions | PTE_A | PTE_D, level);
}

int page_insert_large(pte_t *root, struct Page *block, uintptr_t va, unsigned permissions,
                      int level) {
    return map_leaf(root, va, page2pa(block), permissions | PTE_COUNTED, level);
}

int page_insert(pte_t *root, struct Page *page, uintptr_t va, unsigned permissions) {
    return page_insert_large(root, page, va, permissions, PAGE_LEVEL);
}

void page_remove(pte_t *root, uintptr_t va) {
    if (!va_is_canonical(va))
        return;
    intr_state_t interrupts = lock_tables();
    struct place place = sv39_walk(root, va, PAGE_LEVEL);
    if (pte_is_leaf(*place.entry))
        replace_leaf(place.entry, 0, va, place.level);
    prune(root, va);
    unlock_tables(interrupts);
}
