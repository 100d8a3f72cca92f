/*
 * All that the arena and the engine know about a descriptor. A student's struct Page may differ
 * from ours, so the kernel around a submission has its own version of these functions.
 */
#pragma once

#include "pmm.h"

size_t descriptor_size(void);

/* The descriptors that lie in this boot memory. */
struct Page *descriptors_in(void *storage);

/* Clears n descriptors, and marks them reserved. */
void descriptors_reserve(struct Page *base, size_t n);

bool descriptor_is_reserved(const struct Page *page);
int *descriptor_ref(struct Page *page);

/* For the monitor. */
struct descriptor_fields {
    uint32_t flags;
    unsigned property;
    list_entry_t *link;
};

struct descriptor_fields fields_of_descriptor(struct Page *page);

/* Like `page - pages`. It is enormous for a pointer below the array. */
static inline size_t descriptor_index(const struct Page *page) {
    return ((uintptr_t)page - (uintptr_t)pages) / descriptor_size();
}

/* Like `base + n`. */
static inline struct Page *descriptor_after(const struct Page *base, ptrdiff_t n) {
    return (struct Page *)((uintptr_t)base + (size_t)n * descriptor_size());
}
