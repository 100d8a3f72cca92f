/*
 * A buddy system that keeps 2 MiB frames whole. Read ../buddy_pmm.c first.
 *
 * A megapage needs a region: 512 aligned frames, all free. A plain buddy takes whichever block was
 * freed last, so after a while every region has something in it. Half of memory is free in both
 * pictures, but only the second has room for a megapage:
 *
 *     buddy        |m.m.P.m.|.m.mm..m|m..P.m.m|.mm..m.m|      m can move    P is pinned
 *     buddy_huge   |........|PP......|mmmmmm..|mmmmmmmm|      . is free     | ends a region
 *
 * Two rules make the difference.
 *
 * 1. A request goes to the highest broken region that has room for it, and a whole region is broken
 *    only if none has. The lower regions then lose blocks and gain none, until they are whole.
 *    So each region has free lists of its own. From the top, they are called first, second...
 *
 * 2. Pinned blocks get regions of their own. Compaction can empty any other region, but one pinned
 *    page spoils its region for as long as it lives. alloc_pages() gives pinned blocks, since its
 *    caller keeps their address. alloc_movable_pages() gives the others.
 *
 * A block that is freed in a region which rule 1 is filling would soon be chosen again. So a few of
 * those wait, unmerged, for the next request of their size. That saves most searches. A small
 * memory has few regions to search, and none to spare, so there nothing waits.
 *
 * A free block's first page holds its size in `property`. Every other page holds 0.
 */
#include "bit_tree.h"
#include "contract.h"
#include "events.h"
#include "machine.h"

enum { ORDERS = 27, REGION_ORDER = 9, REGION_PAGES = 1 << REGION_ORDER, MOST_WAITING = 20 };

/* Whom a region serves. One that has never been whole is UNCLAIMED until a request comes to it. */
enum kind { MOVABLE, PINNED, UNCLAIMED, KINDS };

struct region {
    list_entry_t free_lists[REGION_ORDER];
    enum kind kind;
    unsigned offered; /* it is in the `regions` of the shelves of every order below this */
};

/* Where the requests of one kind and one order are served. */
struct shelf {
    struct region *current; /* no earlier region has room */
    size_t waiting_count;
    struct Page *waiting[MOST_WAITING];
    struct bit_tree regions;     /* those that may have room; a search drops those that have none */
} __attribute__((aligned(256))); /* a power of two makes indexing a shift */

static struct shelf shelves[KINDS][ORDERS]; /* only the orders below a region are used */
static list_entry_t whole_blocks[ORDERS];   /* of a region or more, as in any buddy */
static struct region *regions, *no_region;  /* the second is an empty one, after the last */
static size_t top_region, nr_free, most_waiting;

static size_t regions_for(size_t frames) {
    return frames / REGION_PAGES + 3; /* a part at each end, and no_region */
}

static size_t buddy_huge_index_size(size_t frames) {
    size_t count = regions_for(frames);
    return count * sizeof(struct region) + (size_t)KINDS * REGION_ORDER * bit_tree_bytes(count);
}

static void buddy_huge_init(void) {
    size_t count = regions_for(npage - nbase);
    regions = pmm_index;
    no_region = &regions[count - 1];
    top_region = (npage - 1) / REGION_PAGES;
    nr_free = 0;
    most_waiting = MIN((npage - nbase) / 4096 * 2, MOST_WAITING); /* two for every 16 MiB */
    for (struct region *region = regions; region <= no_region; region++) {
        *region = (struct region){.kind = UNCLAIMED};
        for (size_t order = 0; order < REGION_ORDER; order++)
            list_init(&region->free_lists[order]);
    }
    char *bits = (char *)(regions + count);
    for (enum kind kind = MOVABLE; kind < KINDS; kind++) {
        for (size_t order = 0; order < REGION_ORDER; order++, bits += bit_tree_bytes(count)) {
            shelves[kind][order] = (struct shelf){.current = no_region};
            bit_tree_init(&shelves[kind][order].regions, bits, count);
        }
    }
    for (size_t order = 0; order < ORDERS; order++)
        list_init(&whole_blocks[order]);
}

/* ---- Which regions have room ---- */

static struct region *region_of(const struct Page *page) {
    return &regions[top_region - page2ppn(page) / REGION_PAGES];
}

/* The region has a free block of this order, so it has room for smaller requests too. */
static NOINLINE void offer(struct region *region, size_t order) {
    for (; region->offered <= order; region->offered++) {
        struct shelf *shelf = &shelves[region->kind][region->offered];
        bit_tree_add(&shelf->regions, (size_t)(region - regions));
        if (region < shelf->current)
            store_shared(shelf->current, region);
    }
}

/* Takes back the offers that it cannot keep. */
static void withdraw(struct region *region) {
    while (region->offered > 0 && list_empty(&region->free_lists[region->offered - 1]))
        bit_tree_remove(&shelves[region->kind][--region->offered].regions,
                        (size_t)(region - regions));
}

/* The list with its smallest free block of at least this order, or NULL. */
static list_entry_t *list_with_room(struct region *region, size_t order) {
    for (list_entry_t *list = &region->free_lists[order]; order < REGION_ORDER; order++, list++)
        if (!list_empty(list))
            return list;
    return NULL;
}

static struct region *first_region_with_room(enum kind kind, size_t order) {
    struct shelf *shelf = &shelves[kind][order];
    struct region *region = shelf->current;
    while (region != no_region && !(region->kind == kind && list_with_room(region, order))) {
        if (region->kind == kind)
            withdraw(region);
        size_t next = bit_tree_next(&shelf->regions, (size_t)(region - regions));
        region = next == BIT_TREE_NONE ? no_region : &regions[next];
    }
    store_shared(shelf->current, region);
    return region == no_region ? NULL : region;
}

static void claim(struct region *region, enum kind kind) {
    size_t largest = region->offered - 1;
    while (region->offered > 0)
        bit_tree_remove(&shelves[UNCLAIMED][--region->offered].regions, (size_t)(region - regions));
    store_shared(region->kind, kind);
    offer(region, largest);
}

/* Half of it is, or lately was, one free block. */
static bool is_emptying(const struct region *region) {
    return region->offered == REGION_ORDER;
}

/* ---- Splitting and merging, as in any buddy ---- */

static inline void add_block(list_entry_t *list, struct Page *block, size_t size) {
    block->property = (unsigned)size;
    list_add(list, &block->page_link);
}

static inline void remove_block(struct Page *block) {
    block->property = 0;
    list_del(&block->page_link);
}

/* Halves a block that came from `list` until it would belong on `wanted`. It keeps the low half. */
static inline void split(struct Page *block, size_t size, list_entry_t *list,
                         list_entry_t *wanted) {
    while (list != wanted) {
        size /= 2;
        add_block(--list, block + size, size);
        note_split(block, size, size);
    }
}

static inline struct Page *take_and_split(list_entry_t *list, list_entry_t *wanted) {
    struct Page *block = le2page(list_next(list), page_link);
    size_t size = block->property;
    remove_block(block);
    split(block, size, list, wanted);
    return block;
}

static ALWAYS_INLINE void merge_and_list(struct Page *block, struct region *region, size_t order) {
    struct Page *all = pages;
    size_t first = nbase, frames = npage - nbase, frame = page2ppn(block), size = bit(order);
    for (size_t buddy; (buddy = (frame ^ size) - first) < frames && all[buddy].property == size;
         size *= 2, order++) {
        remove_block(&all[buddy]);
        block = MIN(block, &all[buddy]);
        frame &= ~size;
        note_merged(block, size, size);
    }
    note_buddy_not_free(block, size, frame ^ size);
    if (order >= REGION_ORDER) {
        add_block(&whole_blocks[order], block, size);
        withdraw(region);
        return;
    }
    add_block(&region->free_lists[order], block, size);
    if (region->offered <= order)
        offer(region, order);
}

/* ---- Allocation ---- */

static struct Page *take_from_broken_region(enum kind owner, enum kind kind, size_t order) {
    struct region *region = order < REGION_ORDER ? first_region_with_room(owner, order) : NULL;
    if (!region)
        return NULL;
    if (owner == UNCLAIMED)
        claim(region, kind);
    return take_and_split(list_with_room(region, order), &region->free_lists[order]);
}

static struct Page *take_from_whole_regions(enum kind kind, size_t wanted) {
    size_t order = MAX(wanted, REGION_ORDER);
    while (order < ORDERS && list_empty(&whole_blocks[order]))
        order++;
    if (order >= ORDERS)
        return NULL;
    if (wanted >= REGION_ORDER)
        return take_and_split(&whole_blocks[order], &whole_blocks[wanted]);

    struct Page *block = take_and_split(&whole_blocks[order], &whole_blocks[order]);
    while (order > REGION_ORDER) { /* keep the high half, so that regions are broken from the top */
        size_t half = bit(--order);
        add_block(&whole_blocks[order], block, half);
        note_split(block, half, half);
        block += half;
    }
    struct region *region = region_of(block);
    note_region_broken(block, kind == PINNED);
    store_shared(region->kind, kind);
    split(block, REGION_PAGES, region->free_lists + REGION_ORDER, &region->free_lists[wanted]);
    offer(region, REGION_ORDER - 1);
    return block;
}

/* Mixing the two kinds is the last resort. */
static struct Page *search(enum kind kind, size_t order) {
    struct Page *block = take_from_broken_region(kind, kind, order);
    if (!block)
        block = take_from_broken_region(UNCLAIMED, kind, order);
    if (!block)
        block = take_from_whole_regions(kind, order);
    if (!block)
        block = take_from_broken_region(kind == MOVABLE ? PINNED : MOVABLE, kind, order);
    return block;
}

static void stop_waiting(void) {
    for (enum kind kind = MOVABLE; kind < KINDS; kind++) {
        for (size_t order = 0; order < REGION_ORDER; order++) {
            struct shelf *shelf = &shelves[kind][order];
            while (shelf->waiting_count > 0) {
                struct Page *block = shelf->waiting[--shelf->waiting_count];
                merge_and_list(block, region_of(block), order);
            }
        }
    }
}

/* The blocks that wait may be just the ones that are missing. */
static NOINLINE struct Page *allocate_by_search(enum kind kind, size_t order) {
    struct Page *block = search(kind, order);
    if (!block) {
        stop_waiting();
        block = search(kind, order);
    }
    if (block)
        nr_free -= bit(order);
    return block;
}

/* The block that is next in line would now keep its region from becoming whole. */
static NOINLINE struct Page *allocate_afresh(enum kind kind, size_t order) {
    struct shelf *shelf = &shelves[kind][order];
    struct Page *block = shelf->waiting[--shelf->waiting_count];
    merge_and_list(block, region_of(block), order);
    return allocate_by_search(kind, order);
}

static ALWAYS_INLINE struct Page *allocate(enum kind kind, size_t n) {
    if (n == 0 || n > nr_free)
        return NULL;
    size_t order = log2_ceil(n);
    if (order >= REGION_ORDER)
        return allocate_by_search(kind, order);
    struct shelf *shelf = &shelves[kind][order];
    if (shelf->waiting_count > 0) {
        struct Page *block = shelf->waiting[shelf->waiting_count - 1];
        if (is_emptying(region_of(block)))
            return allocate_afresh(kind, order);
        shelf->waiting_count--;
        nr_free -= bit(order);
        return block;
    }
    list_entry_t *list = list_with_room(shelf->current, order);
    if (!list || shelf->current->kind != kind)
        return allocate_by_search(kind, order);
    nr_free -= bit(order);
    return take_and_split(list, &shelf->current->free_lists[order]);
}

static struct Page *buddy_huge_alloc_pages(size_t n) {
    return allocate(PINNED, n);
}

static struct Page *buddy_huge_alloc_movable_pages(size_t n) {
    return allocate(MOVABLE, n);
}

/* ---- Freeing ---- */

static void buddy_huge_free_pages(struct Page *base, size_t n) {
    size_t order = log2_ceil(n);
    nr_free += bit(order);
    note_freed(base, bit(order));
    struct region *region = region_of(base);
    struct shelf *shelf = &shelves[region->kind][order];
    if (order < REGION_ORDER && shelf->waiting_count < most_waiting && region <= shelf->current &&
        !is_emptying(region)) {
        shelf->waiting[shelf->waiting_count++] = base;
        note_kept_unmerged(base, bit(order));
    } else {
        merge_and_list(base, region, order);
    }
}

/* A hart's cache is another place to wait, and serves alloc_pages() alone. */
static bool buddy_huge_may_cache(const struct Page *page) {
    struct region *region = region_of(page);
    return load_shared(region->kind) == PINNED && region <= load_shared(shelves[PINNED][0].current);
}

static void buddy_huge_init_memmap(struct Page *base, size_t n) {
    pages_unreserve(base, n);
    nr_free += n;
    while (n > 0) {
        size_t size = largest_aligned_block(page2ppn(base), n);
        note_freed(base, size);
        merge_and_list(base, region_of(base), log2_floor(size));
        base += size;
        n -= size;
    }
}

static size_t buddy_huge_nr_free_pages(void) {
    return nr_free;
}

static size_t buddy_huge_block_size(size_t n) {
    return n <= bit(ORDERS - 1) ? bit(log2_ceil(n)) : 0;
}

/* Each picture shows four regions, with what has been put into each. */
static void check_the_two_rules(void) {
    /* clang-format off */
    static const struct region_step story[] = {
        {MOVABLE_BLOCKS, 1,   "...m"}, /* regions are broken from the top */
        {PINNED_BLOCKS,  1,   "..Pm"}, /* a region of its own */
        {MOVABLE_BLOCKS, 511, "..Pm"}, /* no other is broken while that one has room */
        {MOVABLE_BLOCKS, 1,   ".mPm"},
        {PINNED_BLOCKS,  100, ".mPm"},
        {REPLACE_MOVABLE, 0,  "..Pm"}, /* frees the oldest, and replaces the newest, which moves up */
        {0},
    };
    /* clang-format on */
    check_region_story(story);
}

/* Inside one region it is a buddy. */
static void buddy_huge_check(void) {
    /* clang-format off */
    static const struct step story[] = {
        {START,    "................"},
        {ALLOC(1), "A..............."},
        {ALLOC(3), "A...BBBB........"}, /* rounded up, and aligned */
        {FREE,     "....BBBB........"},
        {ALLOC(8), "....BBBBCCCCCCCC"},
        {FREE,     "................"},
        {ALLOC(9), "DDDDDDDDDDDDDDDD"},
        {END},
    };
    /* clang-format on */
    check_contract();
    check_story(story);
    check_the_two_rules();
}

const struct pmm_manager buddy_huge_pmm_manager = {
    .name = "buddy_huge_pmm_manager",
    .init = buddy_huge_init,
    .init_memmap = buddy_huge_init_memmap,
    .alloc_pages = buddy_huge_alloc_pages,
    .free_pages = buddy_huge_free_pages,
    .nr_free_pages = buddy_huge_nr_free_pages,
    .check = buddy_huge_check,
    .block_size = buddy_huge_block_size,
    .index_size = buddy_huge_index_size,
    .restartable = true,
    .alloc_movable_pages = buddy_huge_alloc_movable_pages,
    .may_cache = buddy_huge_may_cache,
};
