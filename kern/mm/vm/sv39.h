/*
 * Sv39 page tables; sv39.c has the pictures. Any hart or handler may call these, and each change is
 * flushed on every running hart. An entry without PTE_V means nothing to the hardware, so it may
 * hold anything, such as a swap slot.
 */
#pragma once

#include "pmm.h"

typedef uint64_t pte_t;

enum { PAGE_LEVEL, MEGAPAGE_LEVEL, GIGAPAGE_LEVEL, ROOT_LEVEL = GIGAPAGE_LEVEL };
enum { E_INVAL = 3, E_NO_MEM = 4 }; /* returned negated, as in ucore */

#define PTE_COUNTED 0x100 /* a bit left to software: this mapping holds a reference */

#define PTE_RESERVED_BITS 0xffc0000000000000

static inline size_t level_size(int level) {
    return (size_t)PGSIZE << (9 * level);
}

static inline size_t level_index(uintptr_t va, int level) {
    return va / level_size(level) % PTES_PER_TABLE;
}

static inline bool va_is_canonical(uintptr_t va) {
    return va >> 38 == 0 || ~va >> 38 == 0;
}

static inline uintptr_t pte_address(pte_t pte) {
    return (pte & ~PTE_RESERVED_BITS) >> PTE_PPN_SHIFT << PGSHIFT;
}

static inline pte_t sv39_entry(uintptr_t pa, unsigned bits) {
    return PPN(pa) << PTE_PPN_SHIFT | bits | PTE_V;
}

static inline bool pte_is_leaf(pte_t pte) {
    return (pte & PTE_V) && (pte & (PTE_R | PTE_W | PTE_X));
}

static inline bool pte_is_table(pte_t pte) {
    return (pte & PTE_V) && !pte_is_leaf(pte);
}

/* A page that can be written must be readable, and a large page lies at a multiple of its size. */
static inline bool is_a_legal_leaf(pte_t pte, int level) {
    return pte_is_leaf(pte) && (pte & (PTE_R | PTE_W)) != PTE_W &&
           pte_address(pte) % level_size(level) == 0;
}

/* The level-0 entry for va. NULL if a larger page covers it, or a table is missing and cannot or
 * may not be created. The pointer lasts until a page_remove() frees its table, so mask interrupts
 * around its use if a handler unmaps. */
pte_t *get_pte(pte_t *root, uintptr_t va, bool create);

/* The leaf that maps va, at whatever level, or NULL. */
pte_t *find_leaf(pte_t *root, uintptr_t va, int *level);
bool translate(pte_t *root, uintptr_t va, uintptr_t *pa);

/*
 * Each returns 0, -E_INVAL or -E_NO_MEM, and changes nothing on failure. A mapping of the same
 * size, or an invalid entry, is replaced. A free frame cannot be mapped, and neither a movable
 * block's frames nor its addresses can be used.
 *
 * page_insert takes a reference to every frame that it maps, unless that is a heap's. PTE_A and
 * PTE_D stay clear until the page is read and written. sv39_map takes no reference, and sets both
 * bits.
 */
int page_insert(pte_t *root, struct Page *page, uintptr_t va, unsigned permissions);
int page_insert_large(pte_t *root, struct Page *block, uintptr_t va, unsigned permissions,
                      int level);
int sv39_map(pte_t *root, uintptr_t va, uintptr_t pa, unsigned permissions, int level);

/* Unmaps whatever maps va. A frame is freed with its last reference, and a table when it is empty.
 * A buddy takes back whole blocks only: a block of 3 pages goes when all 3 have been unmapped. */
void page_remove(pte_t *root, uintptr_t va);

/* Sets PTE_A, and for a write PTE_D, as most harts do by themselves. `access` is PTE_R, PTE_W or
 * PTE_X. True if the access that faulted can now be tried again. */
bool sv39_record_access(pte_t *root, uintptr_t va, unsigned access);
