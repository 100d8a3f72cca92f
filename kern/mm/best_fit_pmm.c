/*
 * Best fit: the smallest hole that is large enough; the lowest of equals.
 *
 * It saves the large holes for large requests. The list is in address order, so the search must
 * see every hole unless it meets an exact one.
 */
#include "contract.h"
#include "hole_list.h"

static struct Page *smallest_fitting_hole(size_t n) {
    struct Page *best = NULL;
    for_each_hole (hole, holes.next, &holes) {
        if (hole_length(hole) < n)
            continue;
        if (hole_length(hole) == n)
            return hole;
        if (!best || hole_length(hole) < hole_length(best))
            best = hole;
    }
    return best;
}

static struct Page *best_fit_alloc_pages(size_t n) {
    return hole_list_take(smallest_fitting_hole(n), n);
}

static void best_fit_check(void) {
    /* clang-format off */
    static const struct step story[] = {
        {START,    ".....#...#..#...#."},
        {ALLOC(2), ".....#...#AA#...#."}, /* an exact hole */
        {ALLOC(2), ".....#BB.#AA#...#."}, /* the lower of the two smallest */
        {ALLOC(1), ".....#BBC#AA#...#."}, /* the lower of two exact ones */
        {FREE,     ".....#BBC#..#...#."},
        {ALLOC(4), "DDDD.#BBC#..#...#."},
        {FREE,     "DDDD.#..C#..#...#."},
        {FREE,     "DDDD.#...#..#...#."},
        {ALLOC(3), "DDDD.#EEE#..#...#."},
        {ALLOC(4), "DDDD.#EEE#..#...#."},
        {START,    "....................#..................."},
        {ALLOC(17),"....................#AAAAAAAAAAAAAAAAA.."}, /* large holes are no different */
        {START,    "..#..#.."},
        {ALLOC(2), "AA#..#.."},
        {ALLOC(2), "AA#BB#.."},
        {FREE,     "..#BB#.."},
        {FREE,     "..#..#.."},
        {ALLOC(2), "CC#..#.."}, /* the lowest, not the latest freed */
        {END},
    };
    /* clang-format on */
    check_contract();
    check_story(story);
}

const struct pmm_manager best_fit_pmm_manager = {
    .name = "best_fit_pmm_manager",
    .init = hole_list_init,
    .init_memmap = address_list_init_memmap,
    .alloc_pages = best_fit_alloc_pages,
    .free_pages = address_list_free_pages,
    .nr_free_pages = holes_nr_free_pages,
    .check = best_fit_check,
    .restartable = true,
};
