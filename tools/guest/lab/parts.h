/* The parts of the engine that lab.c runs a job with. */
#pragma once

#include "arena.h"
#include "byte_allocator.h"
#include "lab.h"

static inline struct Page *page_at(const struct lab *lab, size_t frame) {
    return arena_descriptor(lab->origin + frame);
}

/* ---- exercise.c ---- */

/* What textbook exercises ask for and no kernel does: blocks that are there at the start, a given
 * rover, and fixed partitions. The manager itself still chooses every place. */

/* Once the manager has its ranges. */
void set_up_exercise(struct lab *lab);

/* Once the manager has placed this piece: takes the rest of its partition out of use too. */
void take_whole_partition(const struct lab *lab, struct piece *piece);

/* ---- watch.c ---- */

/* Uses allocated pages as their owner would, to catch a manager that keeps its records in them. */

/* Call it before the manager is given its ranges. */
void watch_start(const struct lab *lab);
void watch_allocated(const struct lab *lab, size_t frame, size_t count);

/* Returns the first of the frames that has changed since its allocation, or NOWHERE. */
int64_t watch_release(const struct lab *lab, size_t frame, size_t count);

/* The same for every page still allocated, and for the reserved frames that border the ranges. */
int64_t watch_end(const struct lab *lab);

/* ---- object_watch.c ---- */

/* kmalloc and kfree for a heap that is being judged. Damage ends the job,
 * through `spoiled_frame`. */

/* Each returns the object's byte in the arena, NOWHERE, or WILD_POINTER if it does not lie in pages
 * that the heap holds. */
int64_t watched_kmalloc(struct lab *lab, const struct byte_allocator *heap, const struct op *op);
int64_t watched_kfree(struct lab *lab, const struct byte_allocator *heap, const struct op *op);

void check_live_objects(struct lab *lab);

/* ---- meter.c ---- */

/* Counts the instructions of one call, less those of a call to an empty function. */

void meter_calibrate(void);

struct Page *meter_alloc_pages(struct Page *(*call)(size_t), size_t n, uint32_t *cost);
void meter_free_pages(void (*call)(struct Page *, size_t), struct Page *base, size_t n,
                      uint32_t *cost);
void *meter_alloc_bytes(void *(*call)(size_t), size_t size, uint32_t *cost);
void meter_free_bytes(void (*call)(void *), void *object, uint32_t *cost);
