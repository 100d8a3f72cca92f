/* A manager written against the headers of commit 6978de9. Do not bring it up to date. */
#include "contract.h"
#include "hole_list.h"
#include "managers.h"

void old_program(void);

static struct Page *old_fit_alloc_pages(size_t n) {
    return hole_list_take(first_fitting_hole(holes.next, &holes, n), n);
}

static void old_fit_check(void) {
    check_twin_of(&default_pmm_manager);
    old_program();
}

const struct pmm_manager old_fit_pmm_manager = {
    "old_fit_pmm_manager", hole_list_init,          address_list_init_memmap,
    old_fit_alloc_pages,   address_list_free_pages, holes_nr_free_pages,
    old_fit_check,         .restartable = true};
