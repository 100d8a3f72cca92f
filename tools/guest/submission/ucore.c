/*
 * What a student's file expects of ucore's pmm.c. With no lock and no guards, a manager may call
 * alloc_pages() and its kin from inside itself.
 */
#include "managers.h"
#include "submission.h"

const struct pmm_manager *pmm_manager;
free_area_t free_area; /* some files borrow default_pmm.c's */

const void *submission_pmm_manager;
uintptr_t submission_va_pa_offset;
size_t submission_page_count;

struct Page *alloc_pages(size_t n) {
    return pmm_manager->alloc_pages(n);
}

struct Page *alloc_movable_pages(size_t n) {
    return alloc_pages(n);
}

void free_pages(struct Page *base, size_t n) {
    pmm_manager->free_pages(base, n);
}

size_t nr_free_pages(void) {
    return pmm_manager->nr_free_pages();
}

bool is_trusted(const struct pmm_manager *manager) {
    (void)manager;
    return false;
}
