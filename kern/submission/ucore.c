/*
 * What a student's file expects of ucore beyond our shared headers. This stands in for pmm.c: with
 * no lock and no guards, a manager may call alloc_pages() and its kin from inside itself.
 */
#include "arena.h"
#include "include/atomic.h"

const struct pmm_manager *pmm_manager;
free_area_t free_area; /* some files borrow default_pmm.c's */

struct Page *alloc_pages(size_t n) {
    return pmm_manager->alloc_pages(n);
}

void free_pages(struct Page *base, size_t n) {
    pmm_manager->free_pages(base, n);
}

size_t nr_free_pages(void) {
    return pmm_manager->nr_free_pages();
}

void pmm_run_check(void) {
    pmm_manager->check();
}

static volatile uint8_t *byte_of(int bit, volatile void *bits) {
    return (volatile uint8_t *)bits + bit / 8;
}

void set_bit(int bit, volatile void *bits) {
    *byte_of(bit, bits) |= (uint8_t)(1 << bit % 8);
}

void clear_bit(int bit, volatile void *bits) {
    *byte_of(bit, bits) &= (uint8_t) ~(1 << bit % 8);
}

int test_bit(int bit, volatile void *bits) {
    return *byte_of(bit, bits) >> bit % 8 & 1;
}
