/*
 * Next fit: like first fit, but each search starts at the rover, the page after the last block that
 * was handed out. At the top of memory it wraps around, once. Searches are short, because they skip
 * the small holes behind the rover. The price is that all of memory is cut up in turn, so no large
 * hole lasts long. Only a successful allocation moves the rover.
 *
 * Every page of memory has a struct Page, and these lie in one array, so `base + n` is the page n
 * above `base`. A hole is a run of free pages. Only its first page describes it: that page has the
 * flag PageProperty, holds the hole's length in `property`, and is on the list through `page_link`.
 *
 *     page       0   1   2   3   4   5   6   7
 *     state      .   .   .   A   A   B   .   .      . is free; A and B are allocated
 *     property   3                       2
 *                                    ^   ^
 *                 A came last: rover-'   '-resume, the first hole to be tried
 *
 * Between calls, the list is in address order, no two holes touch, and `nr_free` is the sum of
 * their lengths. The caller holds the lock, and remembers how large each allocated block is.
 */
#include "contract.h"
#include "events.h" /* the note_...() calls only tell pmmlab what happens */
#include "pmm.h"

static list_entry_t free_list; /* the head of a ring of holes, lowest first; it is no hole itself */
static size_t nr_free;         /* the pages in all holes */
static struct Page *rover;

/* The lowest hole whose last page is at or after the rover, or the list's head if there is none.
 * Keeping it saves each search a walk from the head to the rover. */
static list_entry_t *resume;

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
    nr_free = 0;
    rover = pages; /* the first page of memory */
    resume = &free_list;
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
    struct Page *hole = first_fitting_hole(resume, &free_list, n);
    if (hole)
        return hole;
    note_wrapped();
    return first_fitting_hole(list_next(&free_list), resume, n);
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
    resume = list_next(&hole->page_link); /* the rest, or else the next hole */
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

/* A free leaves the rover alone, but its hole may now be the lowest one that reaches the rover.
 * That is also so when it has just swallowed the hole that `resume` points to. */
static void update_resume(struct Page *hole) {
    bool reaches_rover = hole + hole->property > rover;
    if (reaches_rover && (resume == &free_list || hole < hole_at(resume)))
        resume = &hole->page_link;
}

static void next_fit_free_pages(struct Page *base, size_t n) {
    assert(n > 0 && !PageReserved(base) && !PageProperty(base));
    list_entry_t *above = first_entry_above(base);
    list_entry_t *below = list_prev(above);
    add_hole(base, n, above);
    nr_free += n;
    note_freed(base, n);

    /* The hole above comes first: after a merge with the hole below, `base` starts no hole. */
    if (above != &free_list)
        merge_if_touching(base, hole_at(above));
    if (below != &free_list)
        merge_if_touching(hole_at(below), base);

    bool merged_down = !PageProperty(base);
    update_resume(merged_down ? hole_at(below) : base);
}

/* Takes over a range of pages, which arrive marked reserved. Freeing them makes them a hole. */
static void next_fit_init_memmap(struct Page *base, size_t n) {
    assert(PageReserved(base));
    for (struct Page *page = base; page < base + n; page++) {
        page->flags = 0;
        page->property = 0;
        set_page_ref(page, 0);
    }
    next_fit_free_pages(base, n);
}

static size_t next_fit_nr_free_pages(void) {
    return nr_free;
}

/* Runs at boot. Each picture is memory after its step, one character a page: '.' is free, '#' is
 * reserved, and a letter is an allocated block. FREE frees what is gone from the picture. */
static void next_fit_check(void) {
    /* clang-format off */
    static const struct step story[] = {
        {START,    "..#....#.....#.."},
        {ALLOC(3), "..#AAA.#.....#.."},
        {ALLOC(1), "..#AAAB#.....#.."}, /* resumes at the remainder */
        {ALLOC(2), "..#AAAB#CC...#.."},
        {FREE,     "..#...B#CC...#.."},
        {ALLOC(9), "..#...B#CC...#.."},
        {ALLOC(1), "..#...B#CCD..#.."}, /* neither a free nor a failure moves the rover */
        {ALLOC(3), "..#EEEB#CCD..#.."}, /* nothing ahead fits, so it wraps */
        {ALLOC(1), "..#EEEB#CCDF.#.."},
        {FREE,     "..#EEEB#CCD..#.."},
        {ALLOC(2), "..#EEEB#CCDGG#.."}, /* a hole that reaches the rover is used from its start */
        {FREE,     "..#EEEB#CCD..#.."},
        {ALLOC(1), "..#EEEB#CCD..#H."}, /* one that ends just before it is passed over */
        {END},
    };
    /* clang-format on */
    check_contract();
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
    .restartable = true, /* it keeps no record of allocated blocks, so memory can be compacted */
};
