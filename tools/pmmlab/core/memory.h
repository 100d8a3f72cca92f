/* Looking at memory after a step: who has what, and the figures that follow. */
#pragma once

#include "core/run.h"

/* ---- owners.c: who holds each frame: a block's number, or one of these ---- */

enum owner {
    OWNER_FREE = -1,
    OWNER_RESERVED = -2,
    OWNER_HEAP = -3,
    OWNER_ROUNDING = -4,
    OWNER_NOT_OFFERED = -5, /* no block is there, yet the manager does not count it as free */
    OWNER_SPLIT = -6, /* it has smaller parts: a node of a buddy's tree, or a crowd of slivers */
};

struct holding {
    struct frame_range frames;
    int32_t owner;
};

/*
 * All of memory, by address, for a lab that is running in this program. `starts_free_block` has an
 * entry for each frame, and cuts free memory into the manager's own blocks. If it is NULL, each run
 * of free frames is one.
 */
struct holding *holdings_of(const struct lab *lab, const bool *starts_free_block);

bool has_owner(struct holding *holdings, int32_t owner);

/* The free ones, in the order of the manager's own lists if that `is_own_order`, or else by
 * address. */
struct free_list {
    struct frame_range *all;
    bool is_own_order;
};

struct free_list free_list_of(struct holding *holdings);

/* How much of the hole that a block was just cut from is still free, or unused in its partition. */
size_t frames_left_by(const struct lab *lab, const struct op *op);

/* Where the run of free frames from `frame` ends, or another free block starts; at most `end`. */
size_t end_of_free_block(size_t frame, size_t end, const bool *starts_free_block);

/* ---- free_space.c: the shape of free memory, measured from a ledger ---- */

enum { LINUX_ORDERS = 11 }; /* Linux's tables show orders 0 to 10 */

struct free_space {
    size_t pages, holes, largest_hole;
    size_t usable[LINUX_ORDERS]; /* the pages that requests of each order could get */
};

/* These look at `span` frames in a copy of the ledger's `states`, or at the ledger if that is NULL.
 * A buddy can use only `aligned` blocks. */
struct frame_range next_hole(const uint8_t *states, size_t span, size_t from);
struct free_space measure_free_space(const uint8_t *states, size_t span, bool aligned);

/* Cuts the first block off a hole. */
struct frame_range take_block(struct frame_range *hole, bool aligned);

/* ---- regions.c ---- */

/* Follows how full each region is: 512 aligned frames, which a megapage needs whole. */

enum { REGION_FRAMES = 512 };

struct region_use {
    uint16_t taken, pinned; /* frames that are not free, and those of them that can never move */
    bool has_reserved;      /* so it can never be whole */
};

/* Start with all of it 0. */
struct regions {
    struct region_use *all;
    size_t count, pinned_count, free_frames;
    size_t
        with_taken[REGION_FRAMES + 1]; /* how many regions have so many taken, and none reserved */
    bool needs_counting;               /* frames have changed hands out of our sight */
};

/* Call it at the start, and after every operation. */
void regions_follow(struct regions *regions, const struct lab *lab);

/* Call it before reading the counts. */
void regions_catch_up(struct regions *regions, const struct lab *lab);

/* The frames that compaction would move, to empty as many regions as free memory would fill. */
size_t frames_to_move(const struct regions *regions);

void regions_destroy(struct regions *regions);

/* ---- figures.c: the figures of one run. docs/pmmlab.md says what each means ---- */

struct first_failure {
    size_t step; /* from 1; 0 if nothing has failed */
    size_t op;
    uint64_t size;
    size_t free_pages, largest;
};

/* Samples free memory at even intervals, since many traces end with nearly everything freed. It
 * also notes the first request that fails. */
struct sampler {
    const struct trace *trace;
    bool aligned, skips_means;
    const struct asker *asker; /* or NULL */
    size_t samples;
    double holes, largest_hole, unusable[LINUX_ORDERS]; /* sums */
    struct regions regions;
    struct {
        double samples, whole_frames, free_frames, moves, pinned_regions;
    } huge;                      /* sums, over every 100th operation of the second half */
    size_t left[EXERCISE_STEPS]; /* of its hole, for each request of an exercise that has spacers */
    size_t requests;
    struct first_failure first_failure;
    struct buffer remark; /* on the first request that failed only for want of alignment */
    struct observer next;
};

bool sampler_see(const struct lab *lab, void *sampler);

/* For a run that the sampler could not watch. */
void sampler_catch_up(struct sampler *sampler, const struct outcome *outcome);

struct figure {
    const char *key;
    double value;
    bool is_whole;
};

struct figures {
    struct figure all[24];
    size_t count;
    double unusable_index[LINUX_ORDERS];
};

/* Needs a finished run with its ledger. */
struct figures figures_of(const struct outcome *outcome, const struct sampler *sampler);

/* ---- heap_picture.c ---- */

/* What is inside the pages that a heap holds, for a lab that is running in this program. */

enum { HEADER_BYTES = sizeof(uint64_t) }; /* of a list heap's block; sizes are rounded to it too */

enum part_kind {
    PART_OBJECT,
    PART_RECORD,  /* a header, or other bytes that the heap keeps for itself */
    PART_FREE,    /* a hole, or a run of free slots */
    PART_UNKNOWN, /* of a heap that does not describe itself: no object was seen here */
};

struct heap_part {
    enum part_kind kind;
    size_t offset, size; /* an object's size includes what it was rounded up by */
    uint32_t block;      /* of an object */
};

/* A slab or a chunk. */
struct heap_area {
    struct frame_range frames;
    const char *list; /* that a slab is on, or NULL */
    size_t first_slot, slot_size;
    bool has_headers, is_one_object;
    struct heap_part *parts;
};

struct heap_picture {
    const char *name; /* NULL for a student's */
    struct heap_area *areas;
};

struct heap_picture picture_of_heap(const struct lab *lab);

/* The part in which this byte of the arena lies, and its area. Both are NULL if there is none. */
struct heap_place {
    const struct heap_area *area;
    const struct heap_part *part;
};

struct heap_place place_in_picture(const struct heap_picture *picture, uint64_t byte);

/* For its colour: a block's number, or an enum owner. */
int32_t owner_of_part(const struct heap_part *part);

const char *name_of_list(const struct heap_area *slab); /* in the present language */
const char *title_of_area(const struct heap_area *area);
const char *label_of_part(const struct trace *trace, struct heap_place place);
const char *where_the_bytes_went(const struct heap_picture *heap, const struct trace *trace);
