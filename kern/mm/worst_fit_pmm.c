/*
 * Worst fit: a request takes the largest hole. If sizes are equal, it takes the lowest address. The
 * hope is that what is left stays large enough to use. The price is that no large hole survives.
 *
 * Every page of memory has a struct Page, and these lie in one array, so `base + n` is the page n
 * above `base`. A hole is a run of free pages. Only its first page describes it: that page has the
 * flag PageProperty, holds the hole's length in `property`, and is on the list through `page_link`.
 *
 *     page       0   1   2   3   4   5   6   7
 *     state      .   .   A   A   .   .   .   B      . is free; A and B are allocated
 *     property   2               3                  the list is: the hole at 4, the hole at 0
 *
 * Between calls, the list runs from the largest hole to the smallest, no two holes touch, and
 * `nr_free` is the sum of their lengths. The first hole is the largest, so an allocation does not
 * search. The work lies in keeping the list sorted. pmm.c lets in one call at a time. Whoever frees
 * a block says how large it is.
 */
#include "contract.h"
#include "events.h" /* the note_...() calls only report what happens; you can skip them */
#include "pmm.h"

static list_entry_t
    free_list;         /* the head of a ring of holes, largest first; it is no hole itself */
static size_t nr_free; /* the pages in all holes */

/* From a list entry to the page that contains it. */
static struct Page *hole_at(list_entry_t *entry) {
    return le2page(entry, page_link);
}

/* The larger comes first; if they are equal, the lower address. */
static bool comes_before(struct Page *a, struct Page *b) {
    if (a->property != b->property)
        return a->property > b->property;
    return a < b;
}

/* Makes these pages a hole, and puts it in its place on the list. */
static void add_hole(struct Page *base, size_t length) {
    base->property = length;
    SetPageProperty(base);
    list_entry_t *next = list_next(&free_list);
    while (next != &free_list && comes_before(hole_at(next), base)) {
        note_hole_examined(hole_at(next));
        next = list_next(next);
    }
    list_add_before(next, &base->page_link);
}

static void remove_hole(struct Page *hole) {
    assert(PageProperty(hole));
    ClearPageProperty(hole);
    list_del(&hole->page_link);
}

static void worst_fit_init(void) {
    list_init(&free_list);
    note_free_lists(&free_list, 1);
    nr_free = 0;
}

static struct Page *worst_fit_alloc_pages(size_t n) {
    if (n == 0 || list_empty(&free_list))
        return NULL;
    struct Page *largest = hole_at(list_next(&free_list));
    note_hole_examined(largest);
    if (largest->property < n)
        return NULL;

    /* Split: the low n pages are handed out, and the rest is a new, smaller hole. */
    size_t rest = largest->property - n;
    remove_hole(largest);
    if (rest > 0) {
        note_split(largest, n, rest);
        add_hole(largest + n, rest);
    }
    nr_free -= n;
    return largest;
}

static void worst_fit_free_pages(struct Page *base, size_t n) {
    assert(n > 0 && !PageReserved(base) && !PageProperty(base));
    for (struct Page *page = base; page < base + n; page++)
        set_page_ref(page, 0); /* no page table maps a free page */

    nr_free += n;
    note_freed(base, n);

    /* The list is not in address order, so the holes that touch the block may be anywhere on it. */
    struct Page *below = NULL, *above = NULL;
    for (list_entry_t *entry = list_next(&free_list); entry != &free_list;
         entry = list_next(entry)) {
        struct Page *hole = hole_at(entry);
        note_hole_examined(hole);
        if (hole + hole->property == base)
            below = hole;
        if (hole == base + n)
            above = hole;
    }

    struct Page *first = base;
    size_t length = n;
    if (above) {
        note_merged(first, length, above->property);
        length += above->property;
        remove_hole(above);
    }
    if (below) {
        note_merged(below, below->property, length);
        first = below;
        length += below->property;
        remove_hole(below);
    }
    add_hole(first, length);
}

/* Takes over a range of pages, which arrive marked reserved. Freeing them makes them a hole. */
static void worst_fit_init_memmap(struct Page *base, size_t n) {
    assert(PageReserved(base));
    for (struct Page *page = base; page < base + n; page++) {
        page->flags = 0; /* no longer reserved */
        page->property = 0;
    }
    worst_fit_free_pages(base, n);
}

static size_t worst_fit_nr_free_pages(void) {
    return nr_free;
}

/* Runs at boot. Each row shows memory after one step, one character a page: '.' is free, '#' is
 * reserved, and a letter is an allocated block. START begins again with that memory, and FREE frees
 * the blocks whose letters disappear. */
static void worst_fit_check(void) {
    /* clang-format off */
    static const struct step story[] = {
        {START,    "..#......#....#...."},
        {ALLOC(2), "..#AA....#....#...."}, /* the largest, although a lower one fits exactly */
        {ALLOC(1), "..#AAB...#....#...."}, /* the lowest of three equals */
        {ALLOC(1), "..#AAB...#C...#...."},
        {ALLOC(1), "..#AAB...#C...#D..."},
        {FREE,     "..#AAB...#....#D..."},
        {FREE,     "..#AAB...#....#...."}, /* each merged hole moves forward on the list */
        {ALLOC(3), "..#AAB...#EEE.#...."}, /* the two holes of 4 are the largest */
        {ALLOC(5), "..#AAB...#EEE.#...."}, /* fails: the largest hole has 4 */
        {END},
    };
    /* clang-format on */
    check_contract(); /* the tests that every manager must pass */
    check_story(story);
}

const struct pmm_manager worst_fit_pmm_manager = {
    .name = "worst_fit_pmm_manager",
    .init = worst_fit_init,
    .init_memmap = worst_fit_init_memmap,
    .alloc_pages = worst_fit_alloc_pages,
    .free_pages = worst_fit_free_pages,
    .nr_free_pages = worst_fit_nr_free_pages,
    .check = worst_fit_check,
    /* Compaction may call init() again, because no allocated block is listed. */
    .restartable = true,
};
