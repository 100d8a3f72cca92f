/*
 * The buddy system. A frame is one page of physical memory, and frames are numbered by address. A
 * block of order k has 2^k pages, and its first frame number is a multiple of that size. Halving it
 * makes two blocks of order k - 1, which are each other's buddy. Their frame numbers differ in just
 * one bit, so a block's buddy is at its frame number XOR its size:
 *
 *     frame      0   1   2   3   4   5   6   7
 *     size 4   [               |               ]    the buddy of 0 is 4:  000 XOR 100 = 100
 *     size 2   [       |       |       |       ]    the buddy of 6 is 4:  110 XOR 010 = 100
 *
 * A request is rounded up to a power of two, and a larger block is halved until it has that size. A
 * freed block merges with its buddy again and again, for as long as the buddy is free and not
 * split. Both take few steps. The price is the rounding, and that free neighbours which are not
 * buddies never merge.
 *
 * Every frame has a struct Page, and page2ppn() gives its frame number. Only a free block's first
 * page describes it: that page has the flag PageProperty, holds the order in `property`, and is on
 * that order's list through `page_link`. Between calls, no two buddies are both free, and `nr_free`
 * is the sum of the free blocks' sizes.
 *
 * pmm.c lets in one call at a time, and lets only whole blocks be freed. After allocating 3 pages
 * you may free 3 or 4, since both round to the same block.
 *
 * more/buddy_fast_pmm.c makes the same choices with fewer instructions.
 */
#include "bits.h"
#include "contract.h"
#include "events.h" /* the note_...() calls only report what happens; you can skip them */
#include "pmm.h"

enum { ORDERS = 27 }; /* 0 to 26; 2^26 pages are more RAM than this kernel can map */

static list_entry_t free_lists[ORDERS]; /* the free blocks of each order */
static size_t nr_free;                  /* the pages in all free blocks */

static size_t pages_in(size_t order) {
    return (size_t)1 << order;
}

/* The lowest order with at least n pages: 0 for 1, 1 for 2, 2 for 3 and 4... */
static size_t order_for(size_t n) {
    return log2_ceil(n);
}

/* Memory is the frames from `nbase` up to, but not including, `npage`. */
static bool frame_exists(size_t frame) {
    return frame >= nbase && frame < npage;
}

static struct Page *page_of(size_t frame) {
    return &pages[frame - nbase];
}

static void add_block(struct Page *block, size_t order) {
    block->property = order;
    SetPageProperty(block);
    list_add(&free_lists[order], &block->page_link);
}

static void remove_block(struct Page *block) {
    assert(PageProperty(block));
    ClearPageProperty(block);
    list_del(&block->page_link);
}

static void buddy_init(void) {
    for (size_t order = 0; order < ORDERS; order++)
        list_init(&free_lists[order]);
    note_free_lists(free_lists, ORDERS);
    nr_free = 0;
}

static struct Page *buddy_alloc_pages(size_t n) {
    if (n == 0)
        return NULL;
    size_t wanted = order_for(n);
    size_t order = wanted;
    while (order < ORDERS && list_empty(&free_lists[order]))
        order++;
    if (order >= ORDERS)
        return NULL;

    struct Page *block = le2page(list_next(&free_lists[order]), page_link);
    remove_block(block);
    while (order > wanted) { /* split: keep the low half, and leave the high half free */
        order--;
        add_block(block + pages_in(order), order);
        note_split(block, pages_in(order), pages_in(order));
    }
    nr_free -= pages_in(wanted);
    return block;
}

/* Whether a free block of exactly this order starts here. A smaller one is part of a split buddy.
 */
static bool is_free_block(size_t frame, size_t order) {
    return frame_exists(frame) && PageProperty(page_of(frame)) && page_of(frame)->property == order;
}

static void buddy_free_pages(struct Page *base, size_t n) {
    size_t order = order_for(n);
    size_t frame = page2ppn(base);
    assert(n > 0 && !PageProperty(base) && frame % pages_in(order) == 0);
    for (struct Page *page = base; page < base + pages_in(order); page++)
        set_page_ref(page, 0); /* no page table maps a free page */
    nr_free += pages_in(order);
    note_freed(base, pages_in(order));

    size_t buddy = frame ^ pages_in(order);
    while (is_free_block(buddy, order)) { /* it ends at the edge of memory at the latest */
        remove_block(page_of(buddy));
        if (buddy < frame) /* the merged block starts at the lower of the two */
            frame = buddy;
        note_merged(page_of(frame), pages_in(order), pages_in(order));
        order++;
        buddy = frame ^ pages_in(order);
    }
    note_buddy_not_free(page_of(frame), pages_in(order), buddy);
    add_block(page_of(frame), order);
}

/* Takes over a range of pages, which arrive marked reserved. It is freed as the largest blocks that
 * fit, from the bottom up: frames 3 to 11 become [3] [4..7] [8..11]. */
static void buddy_init_memmap(struct Page *base, size_t n) {
    assert(PageReserved(base));
    for (struct Page *page = base; page < base + n; page++) {
        page->flags = 0; /* no longer reserved */
        page->property = 0;
    }
    size_t frame = page2ppn(base), end = frame + n;
    while (frame < end) {
        size_t order = 0; /* grows while the doubled block is aligned and still fits */
        while (frame % pages_in(order + 1) == 0 && frame + pages_in(order + 1) <= end)
            order++;
        buddy_free_pages(page_of(frame), pages_in(order));
        frame += pages_in(order);
    }
}

/* How many pages a request really takes, so that pmm.c can check frees. 0 if it is too large. */
static size_t buddy_block_size(size_t n) {
    return order_for(n) < ORDERS ? pages_in(order_for(n)) : 0;
}

static size_t buddy_nr_free_pages(void) {
    return nr_free;
}

/* Runs at boot. Each row shows memory after one step, one character a page: '.' is free, '#' is
 * reserved, and a letter is an allocated block. START begins again with that memory, and FREE frees
 * the blocks whose letters disappear. */
static void buddy_check(void) {
    /* clang-format off */
    static const struct step story[] = {
        {START,    "................"},
        {ALLOC(1), "A..............."}, /* the low half of every split */
        {ALLOC(3), "A...BBBB........"}, /* rounded up, and aligned */
        {ALLOC(2), "A.CCBBBB........"},
        {FREE,     "A..............."}, /* frees B and C */
        {ALLOC(5), "A.......DDDDDDDD"},
        {ALLOC(5), "A.......DDDDDDDD"}, /* fails: 7 pages are free, but it needs 8 */
        {FREE,     "................"},
        {ALLOC(9), "EEEEEEEEEEEEEEEE"},
        {START,    "#..............#"},
        {ALLOC(8), "#..............#"}, /* fails: 4..7 and 8..11 are not buddies */
        {START,    "........#."},
        {ALLOC(1), "........#A"},       /* the smallest order that suffices */
        {END},
    };
    /* clang-format on */
    check_contract(); /* the tests that every manager must pass */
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
    /* Compaction may call init() again, because no allocated block is listed. */
    .restartable = true,
};
