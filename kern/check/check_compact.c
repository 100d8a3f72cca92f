/* A request fails in fragmented memory and succeeds after compaction, with every byte intact. */
#include "checks.h"

#include "movable.h"
#include "stamp.h"

enum { FRAMES = 64, REQUEST = 16 };

static struct movable blocks[FRAMES];

static char *page_of(const struct movable *block, size_t i) {
    return (char *)block->address + i * PGSIZE;
}

static size_t fill_memory(void) {
    size_t count = 0;
    while (movable_alloc(&blocks[count], 1 + count % 3) == 0 ||
           movable_alloc(&blocks[count], 1) == 0)
        count++;
    return count;
}

void check_compact(void) {
    start_check_arena(FRAMES);
    struct Page *pinned = alloc_page(); /* the page tables will be pinned too */
    stamp_write(page2kva(pinned), 0, STAMP_EVERY_WORD);
    size_t count = fill_memory();
    for (size_t b = 0; b < count; b++) {
        for (size_t i = 0; b % 2 && i < blocks[b].frames.count; i++)
            stamp_write(page_of(&blocks[b], i), b * FRAMES + i, STAMP_EVERY_WORD);
        if (b % 2 == 0)
            movable_free(&blocks[b]);
    }

    size_t free_before = nr_free_pages();
    assert(free_before >= REQUEST && !alloc_pages(REQUEST));
    assert(movable_compact() > 0 && nr_free_pages() == free_before);
    struct Page *large = alloc_pages(REQUEST);
    assert(large);
    for (size_t i = 0; i < REQUEST; i++) /* destroys whatever is still reached at its old frame */
        stamp_write(page2kva(large + i), 1, STAMP_SOME_WORDS);

    for (size_t b = 1; b < count; b += 2) {
        for (size_t i = 0; i < blocks[b].frames.count; i++) {
            assert(stamp_intact(page_of(&blocks[b], i), b * FRAMES + i, STAMP_EVERY_WORD));
            assert(stamp_intact(page2kva(blocks[b].frames.from + i), b * FRAMES + i,
                                STAMP_SOME_WORDS));
        }
        movable_free(&blocks[b]);
    }
    assert(stamp_intact(page2kva(pinned), 0, STAMP_EVERY_WORD));
    free_page(pinned);
    free_pages(large, REQUEST);
    assert(nr_free_pages() == FRAMES && alloc_pages(FRAMES));
}
