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
#include "kernel_map.h"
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
    for (size_t i = 0; i < PTES_PER_TABLE; i += 4)
        if (table[i] | table[i + 1] | table[i + 2] | table[i + 3])
            return false;
    return true;
}

/* From the bottom up, because freeing a table may leave the one above it empty. */
void sv39_prune(pte_t *root, uintptr_t va) {
    for (int level = MEGAPAGE_LEVEL; level <= ROOT_LEVEL; level++) {
        pte_t *entry = sv39_walk(root, va, level).entry;
        if (!pte_is_table(*entry))
            continue;
        pte_t *table = KADDR(pte_address(*entry));
        if (!is_empty(table) || !table_may_be_freed(table))
            return;
        write_entry(entry, 0);
        tlb_flush_all();
        table_free(root, level - 1, pa2page(PADDR(table)));
    }
}

int sv39_add_tables(pte_t *root, uintptr_t va, int level) {
    for (int above = ROOT_LEVEL; above > level; above--) {
        pte_t *entry = sv39_walk(root, va, above).entry;
        if (pte_is_table(*entry))
            continue;
        if (*entry != 0) /* a larger page, or its swap slot */
            return -E_INVAL;
        struct Page *table = table_alloc(root, above - 1);
        if (!table) {
            sv39_prune(root, va);
            return -E_NO_MEM;
        }
        write_entry(entry, sv39_entry(page2pa(table), 0));
        tlb_flush_all(); /* a hart may remember even that an entry was invalid */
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
        error = create ? sv39_add_tables(root, va, PAGE_LEVEL) : 0;
        place = sv39_walk(root, va, PAGE_LEVEL);
        unlock_tables(interrupts);
    } while (error == -E_NO_MEM && pmm_reclaim(1));
    return place.level == PAGE_LEVEL ? place.entry : NULL;
}

/* ---- Mapping and unmapping ---- */

/* The new page gains its reference before the old one loses its own: they may be the same page. */
static void replace_leaf(pte_t *entry, pte_t leaf, uintptr_t va, int level) {
    pte_t old = write_entry(entry, leaf);
    references_take(entry, leaf, level);
    tlb_flush_page(va);
    references_drop(old, level);
}

static int try_to_map(pte_t *root, uintptr_t va, pte_t leaf, int level) {
    if (!frames_may_be_mapped(leaf, level))
        return -E_INVAL;
    int error = sv39_add_tables(root, va, level);
    if (error)
        return error;
    pte_t *entry = sv39_walk(root, va, level).entry;
    if (pte_is_table(*entry) || maps_a_movable_block(*entry, level)) /* the address is taken */
        return -E_INVAL;
    replace_leaf(entry, leaf, va, level);
    return 0;
}

static int map_leaf(pte_t *root, uintptr_t va, uintptr_t pa, unsigned bits, int level) {
    pte_t leaf = sv39_entry(pa, bits);
    if (level < PAGE_LEVEL || level > ROOT_LEVEL || !va_is_canonical(va))
        return -E_INVAL;
    if (va % level_size(level) || pa % PGSIZE || !is_a_legal_leaf(leaf, level))
        return -E_INVAL;
    int error;
    do {
        intr_state_t interrupts = lock_tables();
        error = try_to_map(root, va, leaf, level);
        unlock_tables(interrupts);
    } while (error == -E_NO_MEM && pmm_reclaim(1));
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
    bool is_refused = maps_a_movable_block(*place.entry, place.level);
    if (pte_is_leaf(*place.entry) && !is_refused)
        replace_leaf(place.entry, 0, va, place.level);
    sv39_prune(root, va);
    unlock_tables(interrupts);
    if (is_refused)
        panic("page_remove: %#lx belongs to a movable block", (unsigned long)va);
}
