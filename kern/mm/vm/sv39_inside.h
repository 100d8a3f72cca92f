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

/* These two need the tables' lock. The first adds the tables that are missing between the root and
 * `level`, and returns 0 or an error. The second frees the empty tables on the way to va. */
int sv39_add_tables(pte_t *root, uintptr_t va, int level);
void sv39_prune(pte_t *root, uintptr_t va);

/* ---- sv39_harts.c ---- */

/* One lock guards every page table, and the movable blocks. It is taken before `pmm_lock`. */
intr_state_t lock_tables(void);
void unlock_tables(intr_state_t interrupts);

/* For a fault's handler, which would otherwise wait for its own hart. */
bool this_hart_has_the_tables(void);

/* Does `*entry = value` so that other harts may be reading or setting bits. Returns the old value.
 */
pte_t write_entry(pte_t *entry, pte_t value);

/* ---- references.c. All of these need the tables' lock. ---- */

/* An empty table for this level, or NULL. A table that you made by hand is never freed. */
struct Page *table_alloc(const pte_t *root, int level);
bool table_may_be_freed(const pte_t *table);
void table_free(const pte_t *root, int level, struct Page *table);

/* False if a frame is free, or could be moved by compaction. */
bool frames_may_be_mapped(pte_t leaf, int level);
bool maps_a_movable_block(pte_t entry, int level);

/* For a leaf that has been written to `entry`, and for one that has been replaced and flushed. The
 * second frees the frames that lose their last reference. */
void references_take(const pte_t *entry, pte_t leaf, int level);
void references_drop(pte_t old, int level);
