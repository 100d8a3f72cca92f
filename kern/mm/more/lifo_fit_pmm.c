/*
 * LIFO first fit: the first fitting hole of an unsorted list, where a freed hole goes to the head.
 *
 * Freeing takes constant time, and recently used memory is used again first. Without the address
 * order, nothing protects the large holes.
 */
#include "contract.h"
#include "hole_list.h"

static struct Page *lifo_fit_alloc_pages(size_t n) {
    return hole_list_take(first_fitting_hole(holes.next, &holes, n), n);
}

static void lifo_fit_free_pages(struct Page *base, size_t n) {
    list_add(&holes, &hole_list_merge(base, n)->page_link);
}

static void lifo_fit_init_memmap(struct Page *base, size_t n) {
    pages_unreserve(base, n);
    lifo_fit_free_pages(base, n);
}

static void lifo_fit_check(void) {
    /* clang-format off */
    static const struct step story[] = {
        {START,    ".#.....#..."},
        {ALLOC(1), ".#.....#A.."}, /* the range that came last */
        {ALLOC(3), ".#BBB..#A.."},
        {ALLOC(1), ".#BBB..#AC."}, /* a remainder keeps its place */
        {FREE,     ".#.....#AC."},
        {ALLOC(1), ".#D....#AC."}, /* a merged hole goes to the head */
        {END},
    };
    /* clang-format on */
    check_contract();
    check_story(story);
}

const struct pmm_manager lifo_fit_pmm_manager = {
    .name = "lifo_fit_pmm_manager",
    .init = hole_list_init,
    .init_memmap = lifo_fit_init_memmap,
    .alloc_pages = lifo_fit_alloc_pages,
    .free_pages = lifo_fit_free_pages,
    .nr_free_pages = holes_nr_free_pages,
    .check = lifo_fit_check,
    .restartable = true,
};
