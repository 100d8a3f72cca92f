/* Counts the mappings that lead to each frame, and frees it with the last. A large page counts in
 * every frame that it covers, because any of them may be mapped again by itself. */
#include "sv39_inside.h"

#include "arena.h"

/* The `ref` of a frame that has lost its last mapping, but cannot be freed without the rest of its
 * block. */
enum { WAITING_FOR_BLOCK = -1 };

void references_take(struct Page *base, size_t n) {
    for (struct Page *page = base; page < base + n; page++)
        set_page_ref(page, page_ref(page) == WAITING_FOR_BLOCK ? 1 : page_ref(page) + 1);
}

/* A fit takes back any run of frames. */
static void drop_and_free_runs(struct Page *base, size_t n) {
    size_t run = 0;
    for (size_t i = 0; i <= n; i++) {
        if (i < n && page_ref_dec(base + i) == 0) {
            run++;
        } else if (run > 0) {
            free_pages(base + i - run, run);
            run = 0;
        }
    }
}

/* Pages that were asked for must all have been mapped and unmapped. Those that the manager added
 * by rounding need only not be mapped now. */
static bool is_unwanted(struct frame_range block) {
    size_t asked = ledger_length(block.first);
    for (size_t i = 0; i < block.count; i++) {
        int ref = page_ref(&pages[block.first + i]);
        if (ref != WAITING_FOR_BLOCK && (i < asked || ref != 0))
            return false;
    }
    return true;
}

/* Returns the page after the block that holds `page`. */
static struct Page *free_block_if_unmapped(struct Page *page) {
    struct frame_range block = block_around(index_of_page(page));
    if (block.count == 0) /* it is not allocated, and free_pages() will say so */
        block = (struct frame_range){index_of_page(page), 1};
    struct Page *base = &pages[block.first];
    if (is_unwanted(block)) {
        for (size_t i = 0; i < block.count; i++)
            set_page_ref(base + i, 0);
        free_pages(base, block.count);
    }
    return base + block.count;
}

/* A buddy takes back whole blocks only. */
static void drop_and_free_blocks(struct Page *base, size_t n) {
    for (struct Page *page = base; page < base + n; page++)
        if (page_ref_dec(page) == 0)
            set_page_ref(page, WAITING_FOR_BLOCK);
    for (struct Page *page = base; page < base + n;)
        page = page_ref(page) == WAITING_FOR_BLOCK ? free_block_if_unmapped(page) : page + 1;
}

void references_drop(struct Page *base, size_t n) {
    if (pmm_manager->block_size)
        drop_and_free_blocks(base, n);
    else
        drop_and_free_runs(base, n);
}
