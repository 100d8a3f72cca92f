/*
 * Best fit from a list in ascending size: the first hole that fits is the smallest.
 *
 * The search stops early, but every remainder and every freed hole must be put in its place.
 */
#include "contract.h"
#include "hole_list.h"
#include "managers.h"

static struct Page *sorted_alloc_pages(size_t n) {
    return size_list_take(first_fitting_hole(holes.next, &holes, n), n, ASCENDING);
}

static void sorted_free_pages(struct Page *base, size_t n) {
    size_list_free_pages(base, n, ASCENDING);
}

static void sorted_init_memmap(struct Page *base, size_t n) {
    pages_unreserve(base, n);
    sorted_free_pages(base, n);
}

static void sorted_check(void) {
    check_twin_of(&best_fit_pmm_manager);
}

const struct pmm_manager best_fit_sorted_pmm_manager = {
    .name = "best_fit_sorted_pmm_manager",
    .init = hole_list_init,
    .init_memmap = sorted_init_memmap,
    .alloc_pages = sorted_alloc_pages,
    .free_pages = sorted_free_pages,
    .nr_free_pages = holes_nr_free_pages,
    .check = sorted_check,
    .restartable = true,
};
