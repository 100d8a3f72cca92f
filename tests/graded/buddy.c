/* A sound buddy in ucore's style. edits.txt derives the other buddies from it, sound and wrong. */
#include <list.h>
#include <pmm.h>
#include <stdio.h>
#include <string.h>

#define MAX_ORDER 15

static list_entry_t lists[MAX_ORDER + 1];
static size_t nr_free;
static struct range { struct Page *base, *end; } ranges[8];
static int range_count;

static struct range *range_of(struct Page *page) {
    struct range *range = ranges;
    while (page < range->base || page >= range->end)
        range++;
    return range;
}

static size_t position(struct Page *page) {
    return page2ppn(page);
}

static unsigned order_for(size_t n) {
    unsigned order = 0;
    while (order <= MAX_ORDER && (1UL << order) < n)
        order++;
    return order;
}

static void file_block(struct Page *block, unsigned order) {
    block->property = order;
    SetPageProperty(block);
    list_add(&lists[order], &block->page_link);
}

static void unfile_block(struct Page *block) {
    list_del(&block->page_link);
    ClearPageProperty(block);
}

static void release(struct Page *block, unsigned order) {
    struct range *range = range_of(block);
    nr_free += 1UL << order;
    for (; order < MAX_ORDER; order++) {
        size_t size = 1UL << order;
        struct Page *buddy = position(block) & size ? block - size : block + size;
        if (buddy < range->base || buddy >= range->end)
            break;
        if (!PageProperty(buddy) || buddy->property != order)
            break;
        unfile_block(buddy);
        block = buddy < block ? buddy : block;
    }
    file_block(block, order);
}

static void release_run(struct Page *base, size_t n) {
    while (n > 0) {
        unsigned order = MAX_ORDER;
        while ((1UL << order) > n || position(base) % (1UL << order))
            order--;
        release(base, order);
        base += 1UL << order;
        n -= 1UL << order;
    }
}

static void buddy_init(void) {
    for (int order = 0; order <= MAX_ORDER; order++)
        list_init(&lists[order]);
}

static void buddy_init_memmap(struct Page *base, size_t n) {
    for (size_t i = 0; i < n; i++)
        base[i].flags = base[i].property = 0;
    ranges[range_count++] = (struct range){base, base + n};
    release_run(base, n);
}

static struct Page *buddy_alloc_pages(size_t n) {
    unsigned wanted = order_for(n), order = wanted;
    while (order <= MAX_ORDER && list_empty(&lists[order]))
        order++;
    if (order > MAX_ORDER)
        return NULL;
    struct Page *block = le2page(list_next(&lists[order]), page_link);
    unfile_block(block);
    while (order-- > wanted)
        file_block(block + (1UL << order), order);
    nr_free -= 1UL << wanted;
    return block;
}

static void buddy_free_pages(struct Page *base, size_t n) {
    release(base, order_for(n));
}

static size_t buddy_nr_free_pages(void) {
    return nr_free;
}

static void buddy_check(void) {
    assert(alloc_page() != alloc_page());
}

const struct pmm_manager buddy_system_pmm_manager = {
    .name = "buddy_system_pmm_manager",
    .init = buddy_init,
    .init_memmap = buddy_init_memmap,
    .alloc_pages = buddy_alloc_pages,
    .free_pages = buddy_free_pages,
    .nr_free_pages = buddy_nr_free_pages,
    .check = buddy_check,
};
