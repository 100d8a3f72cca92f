/*
 * Tells the ledger of each mapping, and frees a frame with its last reference. A large page counts
 * in every frame that it covers, because any of them may be mapped again by itself.
 *
 * Only a caller's frame has references. A heap's may be mapped too, but it stays the heap's.
 */
#include "owners.h"
#include "string.h"
#include "sv39_inside.h"

/* ---- The tables that we have made, listed so that they can be searched ---- */

static list_entry_t tables_by_level[ROOT_LEVEL];

/* It needs `pmm_lock`. */
static list_entry_t *tables_at(int level) {
    static size_t arena;
    if (arena_is_new(&arena))
        for (int each = PAGE_LEVEL; each < ROOT_LEVEL; each++)
            list_init(&tables_by_level[each]);
    return &tables_by_level[level];
}

/* A root is its caller's frame, but it may not be freed while our tables hang from it. */
static void count_in_root(const pte_t *root, int change) {
    size_t index = PPN(PADDR(root)) - nbase;
    if (ledger_covers(index) && ledger_detail(index) &&
        (change > 0 || (ledger_entry(index) & ENTRY_TABLES)))
        ledger_set_entry(index, ledger_entry(index) + (uint32_t)change * ENTRY_ONE_TABLE);
}

struct Page *table_alloc(const pte_t *root, int level) {
    struct Page *table = alloc_pages_for(OWNER_PAGE_TABLE, 1);
    if (!table)
        return NULL;
    memset(page2kva(table), 0, PGSIZE);
    intr_state_t interrupts = spin_lock_intr_save(&pmm_lock);
    list_add(tables_at(level), &table->page_link);
    if (level == ROOT_LEVEL - 1)
        count_in_root(root, 1);
    spin_unlock_intr_restore(&pmm_lock, interrupts);
    return table;
}

bool table_may_be_freed(const pte_t *table) {
    return block_of(OWNER_PAGE_TABLE, table) && !covers_a_mapped_frame(table, PGSIZE);
}

void table_free(const pte_t *root, int level, struct Page *table) {
    intr_state_t interrupts = spin_lock_intr_save(&pmm_lock);
    list_del(&table->page_link);
    if (level == ROOT_LEVEL - 1)
        count_in_root(root, -1);
    spin_unlock_intr_restore(&pmm_lock, interrupts);
    free_pages_of(OWNER_PAGE_TABLE, table, 1);
}

bool tables_map_any(struct frame_range run, size_t *frame) {
    size_t first = nbase + run.first;
    for (int level = PAGE_LEVEL; level < ROOT_LEVEL; level++) {
        list_for_each (link, tables_at(level)) {
            const pte_t *table = page2kva(le2page(link, page_link));
            for (size_t i = 0; i < PTES_PER_TABLE; i++) {
                pte_t entry = load_shared(table[i]);
                size_t mapped = PPN(pte_address(entry));
                *frame = MAX(first, mapped);
                if (pte_is_leaf(entry) && *frame < first + run.count &&
                    *frame < mapped + PPN(level_size(level)))
                    return true;
            }
        }
    }
    return false;
}

/* ---- Mappings ---- */

#define for_each_index(index, run)                                                                 \
    for (size_t index = (run).first; index < (run).first + (run).count; index++)

/* None for a device, or anything else outside the arena. */
static struct frame_range frames_under(pte_t entry, int level) {
    size_t first = PPN(pte_address(entry)) - nbase;
    if (!pte_is_leaf(entry) || !ledger_covers(first))
        return (struct frame_range){0};
    return (struct frame_range){first, MIN(PPN(level_size(level)), ledger_frames - first)};
}

/* The frames in which this entry counts as a mapping. A large page of sv39_map() that is only
 * partly allocated counts in none: it is a view of memory, like the direct map. It needs
 * `pmm_lock`. */
static struct frame_range frames_counted(pte_t entry, int level) {
    struct frame_range run = frames_under(entry, level);
    for_each_index (index, run)
        if (!(entry & PTE_COUNTED) && !ledger_detail(index))
            return (struct frame_range){0};
    return run;
}

static bool is_wholly_free(struct frame_range run) {
    for_each_index (index, run)
        if (ledger_entry(index) != ENTRY_EMPTY && !ledger_is_cached(index))
            return false;
    return run.count > 0 && !ledger_detail(run.first);
}

bool frames_may_be_mapped(pte_t leaf, int level) {
    intr_state_t interrupts = spin_lock_intr_save(&pmm_lock);
    struct frame_range run = frames_counted(leaf, level);
    bool is_allowed = leaf & PTE_COUNTED ? run.count == PPN(level_size(level))
                                         : !is_wholly_free(frames_under(leaf, level));
    for (size_t index = run.first; is_allowed && index < run.first + run.count; index++)
        is_allowed = ledger_detail(index) ? owner_of_frame(index) != OWNER_MOVABLE
                                          : ledger_entry(index) == ENTRY_RESERVED;
    spin_unlock_intr_restore(&pmm_lock, interrupts);
    return is_allowed;
}

bool maps_a_movable_block(pte_t entry, int level) {
    struct frame_range run = frames_under(entry, level);
    return run.count == 1 && (ledger_entry(run.first) & ENTRY_OWNER) == OWNED_BY(OWNER_MOVABLE);
}

static bool has_reference(pte_t leaf, size_t index) {
    return (leaf & PTE_COUNTED) && owner_of_frame(index) == OWNER_CALLER;
}

void references_take(const pte_t *entry, pte_t leaf, int level) {
    if (!pte_is_leaf(leaf))
        return;
    uint32_t mark = block_of(OWNER_PAGE_TABLE, entry) ? 0 : ENTRY_UNSEARCHABLE;
    intr_state_t interrupts = spin_lock_intr_save(&pmm_lock);
    struct frame_range run = frames_counted(leaf, level);
    for_each_index (index, run) {
        if (ledger_entry(index) == ENTRY_RESERVED)
            continue;
        if (!ledger_detail(index))
            panic("frame %zu was freed by another hart while it was being mapped", nbase + index);
        ledger_set_entry(index, ledger_entry(index) | mark);
        count_mappings(index, 1);
        if (has_reference(leaf, index))
            pages[index].ref++;
    }
    spin_unlock_intr_restore(&pmm_lock, interrupts);
}

/* ---- Unmapping. The next three need `pmm_lock`. ---- */

static bool is_unwanted(size_t index) {
    size_t frame;
    return ledger_is_detailed(index) && (ledger_entry(index) & ENTRY_GIVEN_UP) &&
           owner_of_frame(index) == OWNER_CALLER && pages[index].ref == 0 &&
           !objection_to_mappings((struct frame_range){index, 1}, &frame);
}

/* A buddy takes back whole blocks only. Looking outwards from this frame, we soon meet one that is
 * still wanted, in whatever order the block is unmapped. */
static struct frame_range unwanted_block_around(size_t index) {
    size_t low = index, end = index + 1;
    while (frame_state(low) == FRAME_BODY || frame_state(end) == FRAME_BODY) {
        if (frame_state(low) == FRAME_BODY && !is_unwanted(--low))
            return (struct frame_range){end, 0};
        if (frame_state(end) == FRAME_BODY && !is_unwanted(end++))
            return (struct frame_range){end, 0};
    }
    return (struct frame_range){low, end - low};
}

/* The next frames that can be freed, if any, and never before `index`'s block. A fit takes any run.
 */
static struct frame_range next_unwanted(size_t index, size_t end) {
    while (index < end && !is_unwanted(index))
        index++;
    if (index < end && pmm_manager->block_size)
        return unwanted_block_around(index);
    size_t first = index;
    while (index < end && is_unwanted(index))
        index++;
    return (struct frame_range){first, index - first};
}

void references_drop(pte_t old, int level) {
    intr_state_t interrupts = spin_lock_intr_save(&pmm_lock);
    struct frame_range run = frames_counted(old, level);
    for_each_index (index, run) {
        if (ledger_entry(index) == ENTRY_RESERVED)
            continue;
        if (!ledger_detail(index))
            panic("frame %zu was mapped by hand, and is already free", nbase + index);
        count_mappings(index, -1);
        if (has_reference(old, index) && --pages[index].ref == 0)
            ledger_set_entry(index, ledger_entry(index) | ENTRY_GIVEN_UP);
    }
    for (size_t index = run.first, end = run.first + run.count; index < end;) {
        struct frame_range unwanted = next_unwanted(index, end);
        index = unwanted.first + unwanted.count;
        spin_unlock(&pmm_lock);
        if (unwanted.count)
            free_pages(&pages[unwanted.first], unwanted.count);
        spin_lock(&pmm_lock);
    }
    spin_unlock_intr_restore(&pmm_lock, interrupts);
}
