/*
 * Splitting and merging, for the fits in this folder.
 *
 * A hole is a run of free pages. Its first and its last descriptor hold its length in `property`;
 * every other descriptor holds 0. These boundary tags let a freed block find the holes that touch
 * it in O(1):
 *
 *     frame      0   1   2   3   4   5   6   7
 *     state      .   .   .   A   A   .   .   #      . free   A allocated   # reserved
 *     property   3   0   3   0   0   2   2   0
 *
 * How holes are found, by list or by tree, is each manager's business.
 */
#pragma once

#include "events.h"
#include "pmm.h"
#include "util.h"

extern size_t holes_free_pages;

size_t holes_nr_free_pages(void);

static inline size_t hole_length(const struct Page *hole) {
    return hole->property;
}

static inline void hole_set_tags(struct Page *hole, size_t length) {
    hole[0].property = hole[length - 1].property = (unsigned)length;
}

/* Carves n pages from the low end. Returns the length of what is left, at hole + n. */
static inline size_t hole_split(struct Page *hole, size_t n) {
    size_t left = hole_length(hole) - n;
    hole[0].property = hole[n - 1].property = 0;
    if (left) {
        hole_set_tags(hole + n, left);
        note_split(hole, n, left);
    }
    holes_free_pages -= n;
    return left;
}

struct merge {
    struct Page *hole; /* the result */
    size_t length;
    struct Page *below, *above; /* the holes that it swallowed, or NULL */
};

static inline struct Page *past_last_page(void) {
    return pages + (npage - nbase);
}

/* Turns an allocated run into a hole, together with the holes on either side. `limit` is
 * past_last_page(), which a manager may keep at hand. */
static inline struct merge hole_merge_within(struct Page *base, size_t n,
                                             const struct Page *limit) {
    struct Page *end = base + n;
    size_t length_below = likely(base != pages) ? base[-1].property : 0;
    size_t length_above = likely(end != limit) ? end->property : 0;
    struct merge merge = {.hole = base, .length = n};
    note_freed(base, n);
    if (length_below) {
        note_merged(base - length_below, length_below, n);
        base[-1].property = 0;
        merge.hole = merge.below = base - length_below;
        merge.length += length_below;
    }
    if (length_above) {
        note_merged(merge.hole, merge.length, length_above);
        end->property = 0;
        merge.above = end;
        merge.length += length_above;
    }
    hole_set_tags(merge.hole, merge.length);
    holes_free_pages += n;
    return merge;
}

static inline struct merge hole_merge(struct Page *base, size_t n) {
    return hole_merge_within(base, n, past_last_page());
}
