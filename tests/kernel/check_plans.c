/* Where compaction puts each block, and which addresses movable blocks get. */
#include "inner_checks.h"

#include "movable.h"
#include "page_cache.h"
#include "random.h"

enum { FRAMES = 64 };

static struct movable blocks[FRAMES];

static char *page_of(const struct movable *block, size_t i) {
    return (char *)block->address + i * PGSIZE;
}

/* Each block is followed by one unmapped page, and a gap is used again if the block fits it. */
static void check_addresses(void) {
    start_check_arena(FRAMES);
    for (size_t b = 0; b < 3; b++)
        assert(movable_alloc(&blocks[b], 2) == 0 && blocks[b].address == page_of(blocks, 3 * b));
    movable_free(&blocks[1]);
    assert(movable_alloc(&blocks[3], FRAMES) == -E_NO_MEM);
    assert(movable_alloc(&blocks[3], 3) == 0 && blocks[3].address == page_of(blocks, 9));
    assert(movable_alloc(&blocks[1], 2) == 0 && blocks[1].address == page_of(blocks, 3));
    for (size_t b = 0; b < 4; b++)
        movable_free(&blocks[b]);
    assert(nr_free_pages() == FRAMES);
}

/* Fills memory, frees some blocks and lists others, in no order. For a fit, some stay pinned. */
static void scatter_blocks(list_entry_t *listed, uint64_t seed) {
    list_init(listed);
    size_t count = 0;
    for (struct Page *base; count < FRAMES; count++) {
        size_t n = 1 + random_below(&seed, 4);
        if (!(base = alloc_pages(n)))
            break;
        blocks[count].frames = (struct relocation){.from = base, .count = n};
    }
    for (size_t i = 0; i < count; i++) {
        struct relocation *block = &blocks[i].frames;
        size_t fate = random_below(&seed, pmm_manager->block_size ? 4 : 5);
        if (fate < 2)
            free_pages(block->from, block->count);
        else if (fate < 4)
            list_add(fate == 2 ? listed : listed->prev, &block->link);
    }
}

/* A fit's blocks keep their order, and none could have gone lower without passing another. */
static void assert_slid_down(list_entry_t *listed) {
    const struct Page *last_from = NULL;
    size_t last_end = nbase;
    list_for_each (entry, listed) {
        const struct relocation *block = to_struct(entry, struct relocation, link);
        assert(block->from > last_from && block->to <= block->from);
        for (struct frame_range hole = arena_next_hole(last_end);
             hole.count && hole.first < page2ppn(block->to);
             hole = arena_next_hole(hole.first + hole.count))
            assert(hole.count < block->count);
        last_from = block->from;
        last_end = page2ppn(block->to) + block->count;
    }
}

/* A buddy's blocks lie side by side from the bottom, largest first. */
static void assert_packed(list_entry_t *listed) {
    const struct relocation *last = NULL;
    list_for_each (entry, listed) {
        const struct relocation *block = to_struct(entry, struct relocation, link);
        size_t size = pmm_block_size(block->count),
               last_size = last ? pmm_block_size(last->count) : 0;
        assert(block->to == (last ? last->to + last_size : pages));
        assert(!last || size < last_size || (size == last_size && block->from > last->from));
        last = block;
    }
}

static void check_plan(bool is_trusted, bool has_caches, uint64_t seed) {
    list_entry_t listed;
    start_check_arena(FRAMES);
    if (is_trusted)
        ledger_trust_the_manager();
    has_caches = has_caches && page_caches_start();
    scatter_blocks(&listed, seed);
    size_t free_before = nr_free_pages(), moved = compact_frames(&listed);
    assert(nr_free_pages() == free_before);
    assert(ledger_is_audited() != is_trusted && has_page_caches() == has_caches);
    if (pmm_manager->block_size)
        assert_packed(&listed);
    else
        assert_slid_down(&listed);
    list_for_each (entry, &listed) {
        const struct relocation *block = to_struct(entry, struct relocation, link);
        moved -= block->to == block->from ? 0 : block->count;
        free_pages(block->to, block->count);
    }
    assert(moved == 0);
}

void check_plans(void) {
    check_addresses();
    for (uint64_t seed = 0; seed < 4; seed++)
        check_plan(seed & 1, seed & 2, seed);
}
