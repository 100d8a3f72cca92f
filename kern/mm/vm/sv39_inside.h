/* What the files behind sv39.h share. */
#pragma once

#include "sv39.h"
#include "sync.h"

/* ---- sv39.c ---- */

struct place {
    pte_t *entry;
    int level;
};

struct place sv39_walk(pte_t *root, uintptr_t va, int lowest_level);

/* Like sv39_map(), with exactly these bits, and for a caller that holds a lock. */
int sv39_map_under_lock(pte_t *root, uintptr_t va, uintptr_t pa, unsigned bits, int level);

/* ---- sv39_harts.c ---- */

/* One lock guards every page table and the counts of references. It is taken before `pmm_lock`. */
intr_state_t lock_tables(void);
void unlock_tables(intr_state_t interrupts);

/* For a fault's handler, which would otherwise wait for its own hart. */
bool this_hart_has_the_tables(void);

/* Does `*entry = value` so that other harts may be reading or setting bits. Returns the old value.
 */
pte_t write_entry(pte_t *entry, pte_t value);

/* ---- references.c ---- */

void references_take(struct Page *base, size_t n);

/* Frees the frames that lose their last reference. */
void references_drop(struct Page *base, size_t n);
