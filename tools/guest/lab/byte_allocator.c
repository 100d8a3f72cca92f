/* The table of byte allocators. */
#include "byte_allocator.h"

#include "heap.h"
#include "kmalloc.h"
#include "slub_plain.h"

static void start_slub(void) {
    kmalloc_init(0);
}

static void start_first_fit_heap(void) {
    heap_init(HEAP_FIRST_FIT);
}

static void start_best_fit_heap(void) {
    heap_init(HEAP_BEST_FIT);
}

static void start_nothing(void) {}

const struct byte_allocator byte_allocators[] = {
    {.name = "slub",
     .init = start_slub,
     .alloc = kmalloc,
     .free = kfree,
     .describe = slab_describe},
    {.name = "first_fit",
     .init = start_first_fit_heap,
     .alloc = heap_alloc,
     .free = heap_free,
     .describe = heap_describe},
    {.name = "best_fit",
     .init = start_best_fit_heap,
     .alloc = heap_alloc,
     .free = heap_free,
     .describe = heap_describe},
    {.name = "slub_plain",
     .init = start_nothing,
     .alloc = slub_plain_alloc,
     .free = slub_plain_free,
     .describe = slub_plain_describe},
    {0},
};

const struct byte_allocator *byte_allocator_numbered(size_t number) {
    return &byte_allocators[number];
}
