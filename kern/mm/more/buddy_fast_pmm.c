/*
 * The buddy system of ../buddy_pmm.c, tuned for its instruction count. It takes the same frames, so
 * read that file first. The tricks are:
 *
 * - Sizes and positions are measured in bytes of descriptors, called spans. A neighbour's address
 *   is then one addition away, with no multiplication.
 * - A block's first page holds its span in `property` while it is free, and 0 otherwise. One
 *   comparison tells that a buddy is both free and whole.
 * - A list after the last never looks empty, so the search needs no other bound.
 * - Nothing reads the `prev` of a list's head, so a split does not set it.
 */
#include "bits.h"
#include "contract.h"
#include "machine.h"
#include "managers.h"

enum { ORDERS = 27 };

/* Bytes work only while struct Page keeps its size. With a field added, a span counts frames. */
enum { PAGE_SPAN = sizeof(struct Page) == 32 ? 32 : 1 };
enum { BYTES_PER_SPAN = sizeof(struct Page) / PAGE_SPAN };

static NEAR_GP list_entry_t free_lists[ORDERS + 1];
static size_t free_page_count;
static uintptr_t frame_zero;          /* where frame 0's descriptor would be */
static size_t just_below, just_above; /* the positions of the two frames that border memory */

static inline struct Page *page_at(uintptr_t base, size_t span) {
    return (struct Page *)(base + span * BYTES_PER_SPAN);
}

static void buddy_fast_init(void) {
    for (size_t order = 0; order < ORDERS; order++)
        list_init(&free_lists[order]);
    note_free_lists(free_lists, ORDERS);
    free_page_count = 0;
    frame_zero = (uintptr_t)pages - nbase * sizeof(struct Page);
    just_below = (nbase - 1) * PAGE_SPAN;
    just_above = npage * PAGE_SPAN;
}

static struct Page *buddy_fast_alloc_pages(size_t n) {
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
        high->page_link = (list_entry_t){list, list};
        list->next = &high->page_link;
        note_split(block, span / PAGE_SPAN, span / PAGE_SPAN);
    }
    free_page_count -= span / PAGE_SPAN;
    return block;
}

/* Two buddies' positions differ in one bit, so AND gives the lower. The empty asm hides that fact
 * from GCC, which would otherwise clear the bit with two instructions. */
static inline size_t lower_of_buddies(size_t position, size_t other) {
    __asm__("" : "+r"(other));
    return position & other;
}

static void buddy_fast_free_pages(struct Page *base, size_t n) {
    const uintptr_t zero = frame_zero;
    size_t order = log2_ceil(n), span = (size_t)PAGE_SPAN << order;
    size_t position = ((uintptr_t)base - zero) / BYTES_PER_SPAN;
    free_page_count += span / PAGE_SPAN;
    note_freed(base, span / PAGE_SPAN);
    /* A parent lies inside memory while it contains neither of the frames just outside. */
    size_t largest_parent = MIN(position ^ just_below, position ^ just_above);
    for (; span <= largest_parent / 2; order++, span *= 2) {
        struct Page *buddy = page_at(zero, position ^ span);
        if (buddy->property != span)
            break;
        list_del(&buddy->page_link);
        position = lower_of_buddies(position, position ^ span);
        note_merged(page_at(zero, position), span / PAGE_SPAN, span / PAGE_SPAN);
    }
    struct Page *block = page_at(zero, position);
    note_buddy_not_free(block, span / PAGE_SPAN, (position ^ span) / PAGE_SPAN);
    block->property = (unsigned)span;
    list_add(&free_lists[order], &block->page_link);
}

static void buddy_fast_init_memmap(struct Page *base, size_t n) {
    pages_unreserve(base, n);
    while (n > 0) {
        size_t size = largest_aligned_block(page2ppn(base), n);
        buddy_fast_free_pages(base, size);
        base += size;
        n -= size;
    }
}

static size_t buddy_fast_nr_free_pages(void) {
    return free_page_count;
}

static size_t buddy_fast_block_size(size_t n) {
    return n <= bit(ORDERS - 1) ? bit(log2_ceil(n)) : 0;
}

static void buddy_fast_check(void) {
    check_twin_of(&buddy_pmm_manager);
}

const struct pmm_manager buddy_fast_pmm_manager = {
    .name = "buddy_fast_pmm_manager",
    .init = buddy_fast_init,
    .init_memmap = buddy_fast_init_memmap,
    .alloc_pages = buddy_fast_alloc_pages,
    .free_pages = buddy_fast_free_pages,
    .nr_free_pages = buddy_fast_nr_free_pages,
    .check = buddy_fast_check,
    .block_size = buddy_fast_block_size,
    .restartable = true,
};
