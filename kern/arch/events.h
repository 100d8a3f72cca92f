/*
 * How a manager tells what it does. Each note_...() call is one event, from which `pmmlab replay
 * --steps` and the report make their sentences and pictures. A note changes nothing, so you can
 * skip these calls when you read a manager.
 *
 * Only the host tool is built with REPORT_EVENTS=1. In the kernel the calls compile to nothing.
 */
#pragma once

#include "defs.h"

#ifndef REPORT_EVENTS
#define REPORT_EVENTS 0
#endif

enum event_kind {
    EVENT_EXAMINED,
    EVENT_SPLIT,
    EVENT_FREED,
    EVENT_MERGED,
    EVENT_BUDDY_NOT_FREE,
    EVENT_SEARCH_STARTED,
    EVENT_WRAPPED,
    EVENT_ROVER_MOVED,
    EVENT_PARTITION_TAKEN, /* from the engine; the rest of the step only keeps the
                            * partition whole */
    EVENT_REGION_BROKEN,
    EVENT_KEPT_UNMERGED,
    EVENT_LISTS_MADE,
};

/* `page` is a struct Page. Where an event is about two blocks, `length` is that of the lower. */
void report_event(enum event_kind kind, const void *page, size_t length, size_t other);

static inline void note_event(enum event_kind kind, const void *page, size_t length, size_t other) {
    if (REPORT_EVENTS)
        report_event(kind, page, length, other);
}

/* It keeps its free blocks on this array of lists, linked through `page_link`. */
static inline void note_free_lists(const void *heads, size_t count) {
    note_event(EVENT_LISTS_MADE, heads, count, 0);
}

/* It has looked at a hole, whose length is in `property`. */
static inline void note_hole_examined(const void *hole) {
    note_event(EVENT_EXAMINED, hole, 0, 0);
}

static inline void note_split(const void *block, size_t low_length, size_t high_length) {
    note_event(EVENT_SPLIT, block, low_length, high_length);
}

/* These pages have become a free block of their own. Any merging comes after. */
static inline void note_freed(const void *base, size_t length) {
    note_event(EVENT_FREED, base, length, 0);
}

static inline void note_merged(const void *low, size_t low_length, size_t high_length) {
    note_event(EVENT_MERGED, low, low_length, high_length);
}

/* Merging ends at this block. Its buddy is given as a frame number, since it may not exist. */
static inline void note_buddy_not_free(const void *block, size_t length, size_t buddy_frame) {
    note_event(EVENT_BUDDY_NOT_FREE, block, length, buddy_frame);
}

static inline void note_search_started(const void *rover) {
    note_event(EVENT_SEARCH_STARTED, rover, 0, 0);
}

static inline void note_wrapped(void) {
    note_event(EVENT_WRAPPED, NULL, 0, 0);
}

static inline void note_rover_moved(const void *rover) {
    note_event(EVENT_ROVER_MOVED, rover, 0, 0);
}

/* A whole region of 512 frames has been split for this block. */
static inline void note_region_broken(const void *block, bool is_for_pinned_blocks) {
    note_event(EVENT_REGION_BROKEN, block, 0, is_for_pinned_blocks);
}

static inline void note_kept_unmerged(const void *block, size_t length) {
    note_event(EVENT_KEPT_UNMERGED, block, length, 0);
}
