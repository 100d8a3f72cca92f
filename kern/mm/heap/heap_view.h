/* How a heap says what is inside its pages, so that they can be drawn. */
#pragma once

#include "defs.h"

struct heap_view {
    /* A slab sets these. */
    const char *list; /* "active", "partial" or "full" */
    size_t first_slot, slot_size, slot_count;

    /* A heap with headers calls this for each block, from the lowest. Its size includes the header.
     */
    void (*see_block)(struct heap_view *view, size_t offset, size_t size, bool is_in_use);
};

/* A heap.c of your own need not have the last one. */
void slab_describe(void *pages, struct heap_view *view);
void slub_plain_describe(void *pages, struct heap_view *view);
void heap_describe(void *chunk, struct heap_view *view) __attribute__((weak));
