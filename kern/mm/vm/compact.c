/* Plans where each block goes: sliding down for a fit, and largest first for a buddy. */
#include "compact.h"

#include "list_sort.h"
#include "page_cache.h"

static struct relocation *block_at(list_entry_t *entry) {
    return to_struct(entry, struct relocation, link);
}

static bool lower_first(list_entry_t *a, list_entry_t *b) {
    return block_at(a)->from < block_at(b)->from;
}

static bool larger_first(list_entry_t *a, list_entry_t *b) {
    return pmm_block_size(block_at(a)->count) > pmm_block_size(block_at(b)->count);
}

/* In address order, each block goes as low as it can; at worst it finds its old place. */
static void slide_down(list_entry_t *blocks) {
    struct frame_range room = arena_next_hole(nbase);
    list_for_each (entry, blocks) {
        struct relocation *block = block_at(entry);
        while (room.count < block->count)
            room = arena_next_hole(room.first + room.count);
        block->to = ppn2page(room.first);
        arena_mark_allocated((struct frame_range){room.first, block->count});
        room.first += block->count;
        room.count -= block->count;
    }
    arena_restart();
}

/* Aligned blocks pack without gaps when the largest go first. A restarted buddy is the best planner
 * for that: it puts each in the smallest aligned room, and spares the large ones. */
static void pack_aligned(list_entry_t *blocks) {
    list_sort(blocks, larger_first);
    arena_restart();
    list_for_each (entry, blocks) {
        struct relocation *block = block_at(entry);
        block->to = allocator_of_movable_blocks()(block->count);
        assert(block->to);
        ledger_add_block(index_of_page(block->to), block->count, pmm_block_size(block->count));
        calls_finished++;
    }
}

size_t compact_frames(list_entry_t *blocks) {
    assert(pmm_manager->restartable);
    intr_state_t interrupts = intr_save_for_long(); /* a handler must not allocate meanwhile */
    page_caches_drain();
    list_sort(blocks, lower_first);
    list_for_each (entry, blocks)
        ledger_set_free((struct frame_range){index_of_page(block_at(entry)->from),
                                             pmm_block_size(block_at(entry)->count)});
    if (pmm_manager->block_size)
        pack_aligned(blocks);
    else
        slide_down(blocks);
    intr_restore_after_long(interrupts);

    size_t moved = 0;
    list_for_each (entry, blocks)
        if (block_at(entry)->to != block_at(entry)->from)
            moved += block_at(entry)->count;
    return moved;
}
