/*
 * The buddy system. Every block has 2^order pages and starts at a multiple of its size, so the
 * other half of its parent, its buddy, is at the same frame number with one bit flipped:
 *
 *     frame     0   1   2   3   4   5   6   7
 *     order 2  [      0 ^ 4    |      4 ^ 4    ]
 *     order 1  [ 0 ^ 2 | 2 ^ 2 ]
 *
 * There is one free list per order. Allocation halves a block until it has the right size; freeing
 * rejoins a block with its buddy for as long as that is free and whole.
 *
 * Sizes and positions are kept as spans, the bytes that so many descriptors take, which saves a
 * multiplication at every step. A block's first page holds its span in `property` while it is free,
 * and 0 while it is allocated. No other page is ever looked at.
 */
#include "bits.h"
#include "contract.h"
#include "machine.h"

enum { ORDERS = 27 }; /* 2^26 pages are more than the direct map holds */

/* The extra list at the end never looks empty, so a search needs no other bound. */
static NEAR_GP list_entry_t free_lists[ORDERS + 1];
static size_t free_page_count;
static uintptr_t frame_zero; /* where frame 0's descriptor would be */

static inline size_t span_of(size_t frames) {
    return frames * sizeof(struct Page);
}

static inline struct Page *page_at(uintptr_t base, size_t span) {
    return (struct Page *)(base + span);
}

static void buddy_init(void) {
    for (size_t order = 0; order < ORDERS; order++)
        list_init(&free_lists[order]);
    free_page_count = 0;
    frame_zero = (uintptr_t)pages - span_of(nbase);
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
    size_t span = block->property;
    list_del(&block->page_link);
    block->property = 0;
    while (list != wanted) { /* keep the low half; the high one goes to a list known to be empty */
        list--;
        span /= 2;
        struct Page *high = page_at((uintptr_t)block, span);
        high->property = (unsigned)span;
        list_link_between(list, list, &high->page_link);
    }
    free_page_count -= span / span_of(1);
    return block;
}

static void buddy_free_pages(struct Page *base, size_t n) {
    const struct Page *const lowest = pages;
    const uintptr_t zero = frame_zero;
    size_t order = log2_ceil(n), span = span_of(1) << order, position = (uintptr_t)base - zero;
    free_page_count += span / span_of(1);
    for (;; order++, span *= 2) {
        struct Page *buddy = page_at(zero, position ^ span);
        if (buddy < lowest || buddy->property != span) /* above, the arena has a spare descriptor */
            break;
        list_del(&buddy->page_link);
        position = MIN(position, position ^ span);
    }
    struct Page *block = page_at(zero, position);
    block->property = (unsigned)span;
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
