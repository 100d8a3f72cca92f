/* The table of byte allocators. */
#include "byte_allocator.h"

#include "heap.h"
#include "kmalloc.h"

static void start_slub(void) {
    kmalloc_init(0);
}

static void start_first_fit_heap(void) {
    heap_init(HEAP_FIRST_FIT);
}

static void start_best_fit_heap(void) {
    heap_init(HEAP_BEST_FIT);
}

const struct byte_allocator byte_allocators[] = {
    {"slub", start_slub, kmalloc, kfree},
    {"first_fit", start_first_fit_heap, heap_alloc, heap_free},
    {"best_fit", start_best_fit_heap, heap_alloc, heap_free},
    {0},
};
