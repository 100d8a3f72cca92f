/*
 * The holes in address order, in a tree that knows the largest hole under every node
 * (libs/max_tree.h). First, next and worst fit are three questions to this one tree.
 *
 * A hole is filed under its last frame, which stays put while blocks are carved from its low end.
 * Two holes cannot end in adjacent frames, so one entry serves a pair of frames.
 */
#pragma once

#include "holes.h"
#include "max_tree.h"

extern struct max_tree hole_tree;
extern struct Page *hole_tree_end; /* past_last_page() */

static inline size_t hole_tree_entry(const struct Page *last_page) {
    return (size_t)(last_page - pages) / 2;
}

static inline struct Page *hole_tree_last_page(size_t entry) {
    struct Page *pair = &pages[entry * 2];
    return pair + 1 != hole_tree_end && pair[1].property ? pair + 1 : pair;
}

static inline bool hole_tree_can_serve(size_t n) {
    return n > 0 && n <= max_tree_largest(&hole_tree);
}

/* Allocates from the hole filed under `entry`. */
struct Page *hole_tree_take(size_t entry, size_t n);

/* These suit a vtable. */
void hole_tree_init(void);
void hole_tree_init_memmap(struct Page *base, size_t n);
void hole_tree_free_pages(struct Page *base, size_t n);
size_t hole_tree_index_size(size_t frames);
