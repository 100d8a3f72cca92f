/*
 * First fit: keep the holes in address order and take the lowest one that is large enough.
 *
 * Low memory is cut up first, which leaves the large holes at the top alone. The price is a walk
 * past the slivers that gather at the bottom.
 */
#include "contract.h"
#include "hole_list.h"

static struct Page *first_fit_alloc_pages(size_t n) {
    return hole_list_take(first_fitting_hole(holes.next, &holes, n), n);
}

static void first_fit_check(void) {
    /* clang-format off */
    static const struct step story[] = {
        {START,    ".#...#..#....."},
        {ALLOC(2), ".#AA.#..#....."}, /* neither the exact hole nor the largest */
        {ALLOC(4), ".#AA.#..#BBBB."},
        {ALLOC(1), "C#AA.#..#BBBB."}, /* every search starts from the bottom */
        {FREE,     "C#AA.#..#....."},
        {ALLOC(2), "C#AA.#DD#....."}, /* the latest free has no priority */
        {ALLOC(6), "C#AA.#DD#....."}, /* six pages are free, but in two holes */
        {END},
    };
    /* clang-format on */
    check_contract();
    check_story(story);
}

const struct pmm_manager default_pmm_manager = {
    .name = "default_pmm_manager",
    .init = hole_list_init,
    .init_memmap = address_list_init_memmap,
    .alloc_pages = first_fit_alloc_pages,
    .free_pages = address_list_free_pages,
    .nr_free_pages = holes_nr_free_pages,
    .check = first_fit_check,
    .restartable = true,
};
