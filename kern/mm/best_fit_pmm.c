/*
 * Best fit: a request takes the smallest hole that is large enough. If sizes are equal, it takes
 * the lowest address. That saves the large holes for large requests. It has two costs. The search
 * looks at every hole, unless one fits exactly. And what is left of a hole is often too small to
 * use.
 *
 * Every page of memory has a struct Page, and these lie in one array, so `base + n` is the page n
 * above `base`. A hole is a run of free pages. Only its first page describes it: that page has the
 * flag PageProperty, holds the hole's length in `property`, and is on the list through `page_link`.
 *
 *     page       0   1   2   3   4   5   6   7
 *     state      .   .   .   A   A   .   .   B      . is free; A and B are allocated
 *     property   3                   2
 *
 *     free_list -> the hole at 0 -> the hole at 5 -> free_list
 *
 * Between calls, the list is in address order, no two holes touch, and `nr_free` is the sum of
 * their lengths. pmm.c lets in one call at a time. Whoever frees a block says how large it is.
 */
#include "contract.h"
#include "events.h" /* the note_...() calls only report what happens; you can skip them */
#include "pmm.h"

/* The head of a circular list of holes, lowest first. The head is not a hole. */
static list_entry_t free_list;
static size_t nr_free; /* the pages in all holes */

/* From a list entry to the page that contains it. */
static struct Page *hole_at(list_entry_t *entry) {
    return le2page(entry, page_link);
}

/* Makes these pages a hole, and puts it on the list in front of `next`. */
static void add_hole(struct Page *base, size_t length, list_entry_t *next) {
    base->property = length;
    SetPageProperty(base);
    list_add_before(next, &base->page_link);
}

static void remove_hole(struct Page *hole) {
    assert(PageProperty(hole));
    ClearPageProperty(hole);
    list_del(&hole->page_link);
}

static void best_fit_init(void) {
    list_init(&free_list);
    note_free_lists(&free_list, 1);
    nr_free = 0;
}

static struct Page *smallest_fitting_hole(size_t n) {
    struct Page *best = NULL;
    for (list_entry_t *entry = list_next(&free_list); entry != &free_list;
         entry = list_next(entry)) {
        struct Page *hole = hole_at(entry);
        note_hole_examined(hole);
        if (hole->property < n)
            continue;
        if (hole->property == n) /* nothing can be better */
            return hole;
        if (!best || hole->property < best->property)
            best = hole;
    }
    return best;
}

static struct Page *best_fit_alloc_pages(size_t n) {
    if (n == 0)
        return NULL;
    struct Page *hole = smallest_fitting_hole(n);
    if (!hole)
        return NULL;

    /* Split: the low n pages are handed out, and the rest takes the hole's place on the list. */
    size_t rest = hole->property - n;
    if (rest > 0) {
        add_hole(hole + n, rest, list_next(&hole->page_link));
        note_split(hole, n, rest);
    }
    remove_hole(hole);
    nr_free -= n;
    return hole;
}

/* The entry of the lowest hole above `base`, or the list's head if there is none. */
static list_entry_t *first_entry_above(struct Page *base) {
    list_entry_t *entry = list_next(&free_list);
    while (entry != &free_list && hole_at(entry) < base) {
        note_hole_examined(hole_at(entry));
        entry = list_next(entry);
    }
    return entry;
}

/* Two neighbours on the list become one hole if they are neighbours in memory too. */
static void merge_if_touching(struct Page *low, struct Page *high) {
    assert(low + low->property <= high);
    if (low + low->property == high) {
        note_merged(low, low->property, high->property);
        low->property += high->property;
        remove_hole(high);
    }
}

static void best_fit_free_pages(struct Page *base, size_t n) {
    assert(n > 0 && !PageReserved(base) && !PageProperty(base));
    for (struct Page *page = base; page < base + n; page++)
        set_page_ref(page, 0); /* no page table maps a free page */

    list_entry_t *above = first_entry_above(base);
    list_entry_t *below = list_prev(above);
    add_hole(base, n, above);
    nr_free += n;
    note_freed(base, n);

    /* Merge upwards first: after a merge downwards, `base` is not the first page of a hole. */
    if (above != &free_list)
        merge_if_touching(base, hole_at(above));
    if (below != &free_list)
        merge_if_touching(hole_at(below), base);
}

/* Takes over a range of pages, which arrive marked reserved. Freeing them makes them a hole. */
static void best_fit_init_memmap(struct Page *base, size_t n) {
    assert(PageReserved(base));
    for (struct Page *page = base; page < base + n; page++) {
        page->flags = 0; /* no longer reserved */
        page->property = 0;
    }
    best_fit_free_pages(base, n);
}

static size_t best_fit_nr_free_pages(void) {
    return nr_free;
}

/* Runs at boot. Each row shows memory after one step, one character a page: '.' is free, '#' is
 * reserved, and a letter is an allocated block. START begins again with that memory, and FREE frees
 * the blocks whose letters disappear. */
static void best_fit_check(void) {
    /* clang-format off */
    static const struct step story[] = {
        {START,    ".....#...#..#...#."},
        {ALLOC(2), ".....#...#AA#...#."}, /* an exact hole */
        {ALLOC(2), ".....#BB.#AA#...#."}, /* the lower of the two smallest that fit */
        {ALLOC(1), ".....#BBC#AA#...#."}, /* the lower of two exact ones */
        {FREE,     ".....#BBC#..#...#."},
        {ALLOC(4), "DDDD.#BBC#..#...#."},
        {FREE,     "DDDD.#..C#..#...#."},
        {FREE,     "DDDD.#...#..#...#."}, /* merges into a hole of 3 */
        {ALLOC(3), "DDDD.#EEE#..#...#."},
        {ALLOC(4), "DDDD.#EEE#..#...#."}, /* fails: the largest hole has 3 */
        {START,    "....................#..................."},
        {ALLOC(17),"....................#AAAAAAAAAAAAAAAAA.."}, /* holes of 20 and 19: it takes the 19 */
        {START,    "..#..#.."},
        {ALLOC(2), "AA#..#.."},
        {ALLOC(2), "AA#BB#.."},
        {FREE,     "..#BB#.."},
        {FREE,     "..#..#.."},
        {ALLOC(2), "CC#..#.."}, /* the lowest, not the latest freed */
        {END},
    };
    /* clang-format on */
    check_contract(); /* the tests that every manager must pass */
    check_story(story);
}

const struct pmm_manager best_fit_pmm_manager = {
    .name = "best_fit_pmm_manager",
    .init = best_fit_init,
    .init_memmap = best_fit_init_memmap,
    .alloc_pages = best_fit_alloc_pages,
    .free_pages = best_fit_free_pages,
    .nr_free_pages = best_fit_nr_free_pages,
    .check = best_fit_check,
    /* Compaction may call init() again, because no allocated block is listed. */
    .restartable = true,
};
