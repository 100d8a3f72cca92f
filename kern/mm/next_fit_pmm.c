/*
 * Next fit: like first fit, but each search goes on from the rover, which is the page after the
 * last block that was handed out. A hole that contains the rover is tried first, from its own first
 * page. At the top of memory the search wraps around, once. Only a successful allocation moves the
 * rover.
 *
 * Searches are short, because they skip the small holes behind the rover. The price is that all of
 * memory is cut up in turn, so no large hole lasts long.
 *
 * Every page of memory has a struct Page, and these lie in one array, so `base + n` is the page n
 * above `base`. A hole is a run of free pages. Only its first page describes it: that page has the
 * flag PageProperty, holds the hole's length in `property`, and is on the list through `page_link`.
 *
 *     page       0   1   2   3   4   5   6   7
 *     state      .   .   .   B   B   A   .   .      . is free; A and B are allocated
 *     property   3                       2
 *
 * B was handed out last, so the rover is page 5, although that page is in use. The next search
 * tries the hole at 6, and then the hole at 0.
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
static struct Page *rover;

/* The lowest hole whose last page is at or after the rover, or the list's head if there is none.
 * Keeping it saves each search a walk from the head to the rover. */
static list_entry_t *search_start;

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

static void next_fit_init(void) {
    list_init(&free_list);
    note_free_lists(&free_list, 1);
    nr_free = 0;
    rover = pages; /* the first page of memory */
    search_start = &free_list;
    note_rover_moved(rover);
}

/* Tries the holes from entry `first` up to, but not including, entry `end`. */
static struct Page *first_fitting_hole(list_entry_t *first, list_entry_t *end, size_t n) {
    for (list_entry_t *entry = first; entry != end; entry = list_next(entry)) {
        struct Page *hole = hole_at(entry);
        note_hole_examined(hole);
        if (hole->property >= n)
            return hole;
    }
    return NULL;
}

static struct Page *next_fitting_hole(size_t n) {
    note_search_started(rover);
    struct Page *hole = first_fitting_hole(search_start, &free_list, n);
    if (hole)
        return hole;
    note_wrapped();
    return first_fitting_hole(list_next(&free_list), search_start, n);
}

static struct Page *next_fit_alloc_pages(size_t n) {
    if (n == 0)
        return NULL;
    struct Page *hole = next_fitting_hole(n);
    if (!hole)
        return NULL;

    /* Split: the low n pages are handed out, and the rest takes the hole's place on the list. */
    size_t rest = hole->property - n;
    if (rest > 0) {
        add_hole(hole + n, rest, list_next(&hole->page_link));
        note_split(hole, n, rest);
    }
    rover = hole + n;
    search_start = list_next(&hole->page_link); /* the rest, or else the next hole */
    note_rover_moved(rover);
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

/*
 * A free leaves the rover alone, but the next search may now have to start at the new hole.
 *
 * That hole may just have swallowed the one at `search_start`, which is then off the list. Only its
 * address is used here: the merged hole starts lower, so it takes its place.
 */
static void update_search_start(struct Page *hole) {
    bool ends_after_rover = hole + hole->property > rover;
    if (ends_after_rover && (search_start == &free_list || hole < hole_at(search_start)))
        search_start = &hole->page_link;
}

static void next_fit_free_pages(struct Page *base, size_t n) {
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

    bool merged_down = !PageProperty(base); /* such a merge clears its flag */
    update_search_start(merged_down ? hole_at(below) : base);
}

/* Takes over a range of pages, which arrive marked reserved. Freeing them makes them a hole. */
static void next_fit_init_memmap(struct Page *base, size_t n) {
    assert(PageReserved(base));
    for (struct Page *page = base; page < base + n; page++) {
        page->flags = 0; /* no longer reserved */
        page->property = 0;
    }
    next_fit_free_pages(base, n);
}

static size_t next_fit_nr_free_pages(void) {
    return nr_free;
}

/* The kernel never needs this. An exercise may say where the search resumes. */
static void next_fit_set_rover(struct Page *page) {
    rover = page;
    search_start = &free_list;
    list_for_each (entry, &free_list)
        update_search_start(hole_at(entry));
    note_rover_moved(rover);
}

/* Runs at boot. Each row shows memory after one step, one character a page: '.' is free, '#' is
 * reserved, and a letter is an allocated block. START begins again with that memory, and FREE frees
 * the blocks whose letters disappear. */
static void next_fit_check(void) {
    /* clang-format off */
    static const struct step story[] = {
        /* page:    0123456789012345 */
        {START,    "..#....#.....#.."}, /* rover 0 */
        {ALLOC(3), "..#AAA.#.....#.."}, /* rover 6 */
        {ALLOC(1), "..#AAAB#.....#.."}, /* rover 7 */
        {ALLOC(2), "..#AAAB#CC...#.."}, /* rover 10 */
        {FREE,     "..#...B#CC...#.."}, /* a free leaves the rover at 10 */
        {ALLOC(9), "..#...B#CC...#.."}, /* fails, which leaves it there too */
        {ALLOC(1), "..#...B#CCD..#.."}, /* rover 11 */
        {ALLOC(3), "..#EEEB#CCD..#.."}, /* nothing ahead fits, so it wraps; rover 6 */
        {ALLOC(1), "..#EEEB#CCDF.#.."}, /* rover 12 */
        {FREE,     "..#EEEB#CCD..#.."},
        {ALLOC(2), "..#EEEB#CCDGG#.."}, /* the hole at 11 contains the rover; rover 13 */
        {FREE,     "..#EEEB#CCD..#.."},
        {ALLOC(1), "..#EEEB#CCD..#H."}, /* the hole at 11 is now behind the rover */
        {START,    "..#....#.....#.."}, /* init() puts the rover back at 0 */
        {ALLOC(1), "A.#....#.....#.."},
        {END},
    };
    /* clang-format on */
    check_contract(); /* the tests that every manager must pass */
    check_story(story);
}

const struct pmm_manager next_fit_pmm_manager = {
    .name = "next_fit_pmm_manager",
    .init = next_fit_init,
    .init_memmap = next_fit_init_memmap,
    .alloc_pages = next_fit_alloc_pages,
    .free_pages = next_fit_free_pages,
    .nr_free_pages = next_fit_nr_free_pages,
    .check = next_fit_check,
    /* Compaction may call init() again, because no allocated block is listed. */
    .restartable = true,
    .set_rover = next_fit_set_rover,
};
