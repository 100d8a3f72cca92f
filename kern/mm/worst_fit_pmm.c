/*
 * Worst fit: the largest hole; the lowest of equals.
 *
 * The hope is that what is left stays useful. The list is in descending size, so the choice is its
 * head, and the work lies in putting remainders and freed holes in their place.
 */
#include "contract.h"
#include "hole_list.h"

static struct Page *worst_fit_alloc_pages(size_t n) {
    if (list_empty(&holes))
        return NULL;
    struct Page *largest = hole_at(holes.next);
    note_hole_examined(largest);
    return hole_length(largest) >= n ? size_list_take(largest, n, DESCENDING) : NULL;
}

static void worst_fit_free_pages(struct Page *base, size_t n) {
    size_list_free_pages(base, n, DESCENDING);
}

static void worst_fit_init_memmap(struct Page *base, size_t n) {
    pages_unreserve(base, n);
    worst_fit_free_pages(base, n);
}

static void worst_fit_check(void) {
    /* clang-format off */
    static const struct step story[] = {
        {START,    "..#......#....#...."},
        {ALLOC(2), "..#AA....#....#...."}, /* the largest, although an exact hole comes first */
        {ALLOC(1), "..#AAB...#....#...."}, /* the lowest of three equals */
        {ALLOC(1), "..#AAB...#C...#...."},
        {ALLOC(1), "..#AAB...#C...#D..."},
        {FREE,     "..#AAB...#....#D..."},
        {FREE,     "..#AAB...#....#...."},
        {ALLOC(3), "..#AAB...#EEE.#...."}, /* merged holes are ranked anew */
        {ALLOC(5), "..#AAB...#EEE.#...."},
        {END},
    };
    /* clang-format on */
    check_contract();
    check_story(story);
}

const struct pmm_manager worst_fit_pmm_manager = {
    .name = "worst_fit_pmm_manager",
    .init = hole_list_init,
    .init_memmap = worst_fit_init_memmap,
    .alloc_pages = worst_fit_alloc_pages,
    .free_pages = worst_fit_free_pages,
    .nr_free_pages = holes_nr_free_pages,
    .check = worst_fit_check,
    .restartable = true,
};
