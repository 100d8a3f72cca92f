/*
 * Quick fit: a list of its own for each common size, and one list for all larger holes.
 *
 * A small request whose list is not empty needs no search. A hole changes lists whenever it is
 * split or merged.
 */
#include "contract.h"
#include "hole_list.h"
#include "util.h"

enum { LARGEST_QUICK = 16, OTHERS = LARGEST_QUICK + 1 };

static list_entry_t lists[OTHERS + 1]; /* lists[n] has the holes of exactly n pages */

static void quick_fit_init(void) {
    for (size_t i = 0; i < LENGTH(lists); i++)
        list_init(&lists[i]);
    note_free_lists(lists, LENGTH(lists));
    holes_free_pages = 0;
}

static void file_hole(struct Page *hole) {
    list_add(&lists[MIN(hole_length(hole), OTHERS)], &hole->page_link);
}

/* The exact list, then the large holes; a small hole is split only as a last resort. */
static struct Page *find_hole(size_t n) {
    if (n <= LARGEST_QUICK && !list_empty(&lists[n]))
        return first_fitting_hole(lists[n].next, &lists[n], n);
    struct Page *hole = first_fitting_hole(lists[OTHERS].next, &lists[OTHERS], n);
    for (size_t size = n; !hole && size <= LARGEST_QUICK; size++)
        hole = first_fitting_hole(lists[size].next, &lists[size], n);
    return hole;
}

static struct Page *quick_fit_alloc_pages(size_t n) {
    struct Page *hole = n ? find_hole(n) : NULL;
    if (!hole)
        return NULL;
    list_del(&hole->page_link);
    if (hole_split(hole, n))
        file_hole(hole + n);
    return hole;
}

static void quick_fit_free_pages(struct Page *base, size_t n) {
    file_hole(hole_list_merge(base, n));
}

static void quick_fit_init_memmap(struct Page *base, size_t n) {
    pages_unreserve(base, n);
    quick_fit_free_pages(base, n);
}

static void quick_fit_check(void) {
    /* clang-format off */
    static const struct step story[] = {
        {START,     "....#..#..................#................"},
        {ALLOC(2),  "....#AA#..................#................"}, /* its own list */
        {ALLOC(16), "....#AA#..................#BBBBBBBBBBBBBBBB"}, /* the last quick size */
        {ALLOC(3),  "....#AA#CCC...............#BBBBBBBBBBBBBBBB"}, /* no 3: a large hole */
        {ALLOC(15), "....#AA#CCCDDDDDDDDDDDDDDD#BBBBBBBBBBBBBBBB"}, /* its remainder was filed */
        {ALLOC(3),  "EEE.#AA#CCCDDDDDDDDDDDDDDD#BBBBBBBBBBBBBBBB"}, /* the last resort */
        {END},
    };
    /* clang-format on */
    check_contract();
    check_story(story);
}

const struct pmm_manager quick_fit_pmm_manager = {
    .name = "quick_fit_pmm_manager",
    .init = quick_fit_init,
    .init_memmap = quick_fit_init_memmap,
    .alloc_pages = quick_fit_alloc_pages,
    .free_pages = quick_fit_free_pages,
    .nr_free_pages = holes_nr_free_pages,
    .check = quick_fit_check,
    .restartable = true,
};
