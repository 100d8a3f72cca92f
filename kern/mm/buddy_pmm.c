/*
 * The buddy system. Every block has 2^order pages and starts at a multiple of its size, so the
 * other half of its parent, its buddy, is at the same frame number with one bit flipped:
 *
 *     frame     0   1   2   3   4   5   6   7
 *     order 2  [      0 ^ 4    |      4 ^ 4    ]
 *     order 1  [ 0 ^ 2 | 2 ^ 2 ]
 *
 * There is one free list per order. Allocation halves a block until it has the right size; freeing
 * rejoins a block with its buddy for as long as that is free and whole. The first page of a free
 * block holds the block's size in `property`, and every other page holds 0.
 */
#include "bits.h"
#include "contract.h"

enum { ORDERS = 32 }; /* 2^31 pages are more than Sv39 can address */

/* The extra list at the end never looks empty, so a search needs no other bound. */
static list_entry_t free_lists[ORDERS + 1];
static size_t free_page_count;

static void buddy_init(void) {
    for (size_t order = 0; order < ORDERS; order++)
        list_init(&free_lists[order]);
    free_page_count = 0;
}

static struct Page *buddy_alloc_pages(size_t n) {
    if (n - 1 >= free_page_count) /* 0 wraps around, and fails too */
        return NULL;
    list_entry_t *wanted = &free_lists[log2_ceil(n)], *list = wanted;
    while (list_empty(list))
        list++;
    if (!list->next)
        return NULL;

    struct Page *block = le2page(list->next, page_link);
    size_t size = block->property;
    list_del(&block->page_link);
    block->property = 0;
    while (list != wanted) { /* keep the low half; the high one goes to a list known to be empty */
        list--;
        size /= 2;
        block[size].property = (unsigned)size;
        list_link_between(list, list, &block[size].page_link);
    }
    free_page_count -= size;
    return block;
}

static void buddy_free_pages(struct Page *base, size_t n) {
    size_t order = log2_ceil(n), size = bit(order), frame = page2ppn(base);
    struct Page *const array = pages;
    const size_t first_frame = nbase, frames = npage - nbase;
    free_page_count += size;
    for (;; order++, size *= 2) {
        size_t buddy = (frame ^ size) - first_frame;
        if (buddy >= frames || array[buddy].property != size)
            break;
        list_del(&array[buddy].page_link);
        array[buddy].property = 0;
        frame &= ~size;
    }
    struct Page *block = &array[frame - first_frame];
    block->property = (unsigned)size;
    list_add(&free_lists[order], &block->page_link);
}

/* An odd range enters as the largest aligned blocks that tile it: 3..11 as 3, 4..7 and 8..11. */
static void buddy_init_memmap(struct Page *base, size_t n) {
    pages_unreserve(base, n);
    while (n > 0) {
        size_t size = largest_aligned_block(page2ppn(base), n);
        buddy_free_pages(base, size);
        base += size;
        n -= size;
    }
}

static size_t buddy_nr_free_pages(void) {
    return free_page_count;
}

static size_t buddy_block_size(size_t n) {
    return n <= bit(ORDERS - 1) ? bit(log2_ceil(n)) : 0;
}

static void buddy_check(void) {
    /* clang-format off */
    static const struct step story[] = {
        {START,    "................"},
        {ALLOC(1), "A..............."}, /* the low half of every split */
        {ALLOC(3), "A...BBBB........"}, /* rounded up, and aligned */
        {ALLOC(2), "A.CCBBBB........"},
        {FREE,     "A..............."},
        {ALLOC(5), "A.......DDDDDDDD"},
        {ALLOC(5), "A.......DDDDDDDD"}, /* seven free pages in a row, but no block of eight */
        {FREE,     "................"},
        {ALLOC(9), "EEEEEEEEEEEEEEEE"},
        {START,    "#..............#"},
        {ALLOC(8), "#..............#"}, /* 4..7 and 8..11 touch, but are not buddies */
        {START,    "........#."},
        {ALLOC(1), "........#A"},       /* the smallest order that suffices */
        {END},
    };
    /* clang-format on */
    check_contract();
    check_story(story);
}

const struct pmm_manager buddy_pmm_manager = {
    .name = "buddy_pmm_manager",
    .init = buddy_init,
    .init_memmap = buddy_init_memmap,
    .alloc_pages = buddy_alloc_pages,
    .free_pages = buddy_free_pages,
    .nr_free_pages = buddy_nr_free_pages,
    .check = buddy_check,
    .block_size = buddy_block_size,
    .restartable = true,
};
