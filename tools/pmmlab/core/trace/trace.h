/* A trace in memory: an arena, and operations in the form that kern/lab runs. */
#pragma once

#include "core/text.h"
#include "lab.h"

enum {
    DEFAULT_FRAMES = 32768,
    MOST_FRAMES = 1 << 24,
    MOST_QEMU_FRAMES = 1 << 22,
    MOST_OPERATIONS = 20000000,
};

struct block {
    uint64_t size, remaining;
    const char *name; /* NULL if it goes by its number */
    uint32_t piece;   /* its first */
    bool bytes, live;
};

struct trace {
    const char *name;
    const char *unit; /* what a frame stands for, such as "K"; "" if sizes were bare */
    struct frame_range *ranges;
    struct op *ops;
    struct block *blocks;
    size_t range_count, op_count, block_count, piece_count;
    size_t span, pages;  /* one more than the last frame, and the frames in all ranges */
    size_t counted_from; /* a benchmark leaves out the operations before this one */
    bool has_bytes, has_compact, has_partial_free;

    struct buffer notes; /* a line for each thing that its reader left out or assumed */
    bool out_of_memory;  /* it is incomplete, and ignores every further change */

    uint32_t line;       /* is given to each new operation */
    void *parts;         /* a search tree of what is left of partly freed blocks */
    struct names *names; /* owns the blocks' names */
};

struct trace trace_new(const char *name);
void trace_destroy(struct trace *trace);

void trace_add_range(struct trace *trace, size_t first, size_t count);
void trace_set_pages(struct trace *trace, size_t count); /* replaces the ranges */
void trace_copy_ranges(struct trace *trace, const struct trace *from);

/* Each returns the new block's number. */
uint32_t trace_alloc(struct trace *trace, uint64_t frames);
uint32_t trace_kmalloc(struct trace *trace, uint64_t bytes);

/* Frees whatever is left of a live block of either kind. */
void trace_free(struct trace *trace, uint32_t block);

/* False, with nothing changed, unless the block still holds all of these frames. */
bool trace_free_part(struct trace *trace, uint32_t block, uint64_t offset, uint64_t count);

void trace_compact(struct trace *trace);

/* From the lowest frame of any range to the highest. */
struct frame_range trace_extent(const struct trace *trace);

/* The most that is ever live if no request fails: in frames, and in kmalloc's bytes. */
uint64_t trace_peak(const struct trace *trace, bool bytes);

static inline bool op_allocates(const struct op *op) {
    return op->kind == OP_ALLOC || op->kind == OP_KMALLOC;
}

/* op_text.c. The strings last until the next call. */
const char *block_name(const struct trace *trace, size_t block);
const char *op_text(const struct trace *trace, const struct op *op);
