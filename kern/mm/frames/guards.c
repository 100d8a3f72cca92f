/* The guards' general case: audits, mappings, parts of blocks, and every misuse. */
#include "guards.h"

#include "page_cache.h"

struct spinlock pmm_lock;

/* ucore's own checks go behind the guards' back, so while one runs they object to nothing. This is
 * a lock only so that a panic which is caught releases it. */
static struct spinlock inside_a_check;

void pmm_run_check(void) {
    page_caches_drain();
    arena_has_caches = false;
    spin_lock(&inside_a_check);
    pmm_manager->check();
    spin_unlock(&inside_a_check);
}

static NOINLINE void blame_the_manager(const struct Page *base, size_t n) {
    struct frame_range block = {index_of_page(base), pmm_block_size(n)};
    if (spin_is_held(&inside_a_check))
        return;
    if (!ledger_covers(block.first) || block.count == 0)
        panic("%s handed out a page outside the arena", pmm_manager->name);
    panic("%s handed out frame %zu, which is not free", pmm_manager->name,
          nbase + ledger_end_of_free(block));
}

/* The reserved entry after the last stops a block that would reach past the arena. */
static bool add_if_free(size_t index, size_t n, size_t size) {
    uint32_t *first = &ledger_entries[index], *at = first, *end = first + size;
    do {
        if (unlikely(*at != ENTRY_EMPTY)) {
            ledger_set_free((struct frame_range){index, (size_t)(at - first)});
            return false;
        }
        *at = ENTRY_INSIDE;
    } while (++at != end);
    *first = (uint32_t)n;
    return true;
}

void audit_block(const struct Page *base, size_t n) {
    size_t size = pmm_block_size(n), index = index_of_page(base);
    if (!ledger_covers(index) || size == 0 || !add_if_free(index, n, size))
        blame_the_manager(base, n);
}

/* ---- Mappings ---- */

void count_mappings(size_t index, int change) {
    uint32_t entry = ledger_entry(index);
    int64_t count = entry & ENTRY_MAPPINGS;
    if (count != ENTRY_MAPPINGS) /* one that has overflowed stays, and a search decides */
        count = MIN(MAX(count + change, 0), ENTRY_MAPPINGS);
    if (count == 0)
        entry &= ~ENTRY_UNSEARCHABLE;
    ledger_set_entry(index, (entry & ~ENTRY_MAPPINGS) | (uint32_t)count);
}

/* As in ucore, a reference that is taken by hand may stand for an entry that is written by hand. */
void pmm_note_references(const struct Page *page, int change) {
    size_t index = descriptor_index(page);
    if (!ledger_covers(index) || (ledger_is_audited() && !frame_is_allocated(index)))
        return; /* the manager itself is at work on a free frame, and has the lock */
    intr_state_t interrupts = spin_lock_intr_save(&pmm_lock);
    if (ledger_detail(index))
        count_mappings(index, change);
    spin_unlock_intr_restore(&pmm_lock, interrupts);
}

/* ucore's swap_out() overwrites an entry by hand, and then frees its frame. So a count above 0 is
 * only a suspicion, and the tables have the last word. */
const char *objection_to_mappings(struct frame_range run, size_t *frame) {
    bool may_be_mapped = false;
    for (size_t index = run.first; index < run.first + run.count; index++) {
        uint32_t entry = ledger_is_detailed(index) ? ledger_entry(index) : 0;
        *frame = nbase + index;
        if (entry & ENTRY_TABLES)
            return "is the root of a page table that is in use";
        if (entry & ENTRY_UNSEARCHABLE)
            return "is mapped";
        may_be_mapped |= (entry & ENTRY_MAPPINGS) != 0;
    }
    return may_be_mapped && tables_map_any(run, frame) ? "is mapped" : NULL;
}

/* ---- Frees ---- */

const char *whose_frame(size_t index) {
    static const char *const sentences[] = {
        [OWNER_CALLER] = "belongs to a caller of alloc_pages",
        [OWNER_KMALLOC] = "belongs to kmalloc",
        [OWNER_LIST_HEAP] = "belongs to the list heap",
        [OWNER_PLAIN_SLUB] = "belongs to the heap slub_plain",
        [OWNER_PAGE_TABLE] = "belongs to a page table",
        [OWNER_MOVABLE] = "belongs to a movable block",
        [OWNER_CACHE] = "is already free (double free)",
        [OWNER_KERNEL] = "is reserved",
    };
    if (index > ledger_frames)
        return "is outside the arena";
    return sentences[frame_is_free(index) ? OWNER_CACHE : owner_of_frame(index)];
}

const char *pmm_free_objection(const struct Page *base, size_t n, size_t *frame) {
    struct frame_range run = {index_of_page(base), pmm_block_size(n)};
    *frame = page2ppn(base);
    if (!ledger_covers(run.first))
        return "is outside the arena";
    if (run.count == 0)
        return "is freed with an impossible size";
    for (size_t index = run.first; index - run.first < run.count;) {
        struct frame_range piece =
            ledger_is_detailed(index) ? (struct frame_range){index, 1} : block_around(index);
        if (piece.count == 0 || owner_of_frame(piece.first) != OWNER_CALLER) {
            *frame = nbase + index;
            return whose_frame(index);
        }
        index = piece.first + piece.count;
    }
    if (pmm_manager->block_size && frames_of_block(run.first) != run.count)
        return "does not start a whole block of that size";
    return objection_to_mappings(run, frame);
}

const char *guard_freeing_any_run(struct Page *base, size_t n, size_t *frame) {
    const char *objection = pmm_free_objection(base, n, frame);
    if (objection)
        return spin_is_held(&inside_a_check) ? NULL : objection;
    struct frame_range run = {index_of_page(base), pmm_block_size(n)};
    ledger_cut_out(run);
    /* As in ucore, the next owner finds no references. But a manager that is not restartable may
     * keep its record of the block in `ref`, so there it is left. */
    for (size_t i = 0; pmm_manager->restartable && i < run.count; i++)
        base[i].ref = 0;
    return NULL;
}
