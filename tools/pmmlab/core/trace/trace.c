/* Builds a trace, and keeps track of what is left of partly freed blocks. */
#include "core/trace/trace.h"

#include <search.h>

#include "core/trace/reader.h"

struct part {
    uint32_t block, piece;
    uint64_t start, end;
};

/* Parts that overlap compare equal, so a search for a run finds a part that it touches. */
static int compare_parts(const void *left, const void *right) {
    const struct part *a = left, *b = right;
    if (a->block != b->block)
        return a->block < b->block ? -1 : 1;
    return (a->start >= b->end) - (a->end <= b->start);
}

static struct part *find_part(const struct trace *trace, struct part run) {
    struct part **found = tfind(&run, &trace->parts, compare_parts);
    return found ? *found : NULL;
}

static void add_part(struct trace *trace, struct part part) {
    if (part.start == part.end)
        return;
    require_memory(tsearch(duplicate(&part, 1, sizeof(part)), &trace->parts, compare_parts));
}

static void remove_part(struct trace *trace, struct part *part) {
    tdelete(part, &trace->parts, compare_parts);
    discard(part);
}

struct trace trace_new(const char *name) {
    return (struct trace){.name = name, .unit = "", .typed_unit = ""};
}

void trace_destroy(struct trace *trace) {
    while (trace->parts)
        remove_part(trace, *(struct part **)trace->parts);
    names_destroy(trace->names);
    discard(trace->ranges);
    discard(trace->used);
    discard(trace->ops);
    discard(trace->blocks);
    buffer_destroy(&trace->notes);
    *trace = trace_new(trace->name);
}

void trace_add_range(struct trace *trace, size_t first, size_t count) {
    PUSH(trace->ranges, (struct frame_range){first, count});
    trace->range_count++;
    trace->span = MAX(trace->span, first + count);
    trace->pages += count;
}

void trace_set_pages(struct trace *trace, size_t count) {
    trace->ranges = NULL;
    trace->range_count = trace->span = trace->pages = 0;
    trace_add_range(trace, 0, count);
}

void trace_copy_ranges(struct trace *trace, const struct trace *from) {
    for (size_t i = 0; i < from->range_count; i++)
        trace_add_range(trace, from->ranges[i].first, from->ranges[i].count);
}

static void add_op(struct trace *trace, struct op op) {
    op.line = trace->line;
    PUSH(trace->ops, op);
    trace->op_count++;
}

static uint32_t new_block(struct trace *trace, uint64_t size, bool bytes) {
    struct block block = {size, size, NULL, (uint32_t)trace->piece_count++, bytes, true, false, 0};
    PUSH(trace->blocks, block);
    return (uint32_t)trace->block_count++;
}

uint32_t trace_use(struct trace *trace, struct frame_range place) {
    PUSH(trace->used, place);
    trace->used_count++;
    trace->span = MAX(trace->span, place.first + place.count);
    trace->pages += place.count;
    return new_block(trace, place.count, false);
}

void trace_retry(struct trace *trace, uint32_t number) {
    const struct block *block = &trace->blocks[number];
    add_op(trace, (struct op){.kind = OP_RETRY,
                              .size = block->size,
                              .block = number,
                              .piece = block->piece,
                              .is_pinned = block->is_pinned});
    trace->has_retry = true;
}

static uint32_t add_block(struct trace *trace, uint64_t size, bool bytes) {
    uint32_t piece = (uint32_t)trace->piece_count, block = new_block(trace, size, bytes);
    add_op(trace, (struct op){.kind = bytes ? OP_KMALLOC : OP_ALLOC,
                              .size = size,
                              .block = block,
                              .piece = piece});
    trace->has_bytes |= bytes;
    return block;
}

uint32_t trace_alloc(struct trace *trace, uint64_t frames) {
    return add_block(trace, frames, false);
}

void trace_pin_last(struct trace *trace) {
    trace->ops[trace->op_count - 1].is_pinned = true;
    trace->blocks[trace->block_count - 1].is_pinned = true;
}

uint32_t trace_kmalloc(struct trace *trace, uint64_t bytes) {
    return add_block(trace, bytes, true);
}

void trace_free(struct trace *trace, uint32_t number) {
    struct block *block = &trace->blocks[number];
    if (block->remaining == block->size) {
        add_op(trace, (struct op){.kind = block->bytes ? OP_KFREE : OP_FREE,
                                  .size = block->size,
                                  .block = number,
                                  .piece = block->piece});
        block->remaining = 0;
        block->live = false;
    }
    for (bool continues = false; block->live; continues = trace->line != 0) {
        struct part before = {.block = number, .end = block->size}, lowest = before;
        for (const struct part *part; before.end && (part = find_part(trace, before));) {
            lowest = *part;
            before.end = part->start;
        }
        trace_free_part(trace, number, lowest.start, lowest.end - lowest.start);
        trace->ops[trace->op_count - 1].continues = continues;
        trace->continued_frees += continues;
    }
}

bool trace_free_part(struct trace *trace, uint32_t number, uint64_t offset, uint64_t count) {
    struct block *block = &trace->blocks[number];
    if (count == 0 || offset >= block->size || count > block->size - offset)
        return false;
    if (block->remaining == block->size)
        add_part(trace, (struct part){number, block->piece, 0, block->size});
    struct part *part = find_part(trace, (struct part){number, 0, offset, offset + count});
    if (!part || part->start > offset || part->end < offset + count)
        return false;

    struct part below = *part, above = *part;
    remove_part(trace, part);
    below.end = offset;
    above.start = offset + count;
    uint32_t spare = 0;
    if (below.start < below.end && above.start < above.end)
        spare = above.piece = (uint32_t)trace->piece_count++;
    add_part(trace, below);
    add_part(trace, above);
    add_op(trace, (struct op){.kind = OP_FREE,
                              .size = count,
                              .block = number,
                              .offset = (uint32_t)offset,
                              .piece = below.piece,
                              .spare = spare});
    block->remaining -= count;
    block->live = block->remaining > 0;
    trace->has_partial_free |= count < block->size;
    return true;
}

void trace_compact(struct trace *trace) {
    add_op(trace, (struct op){.kind = OP_COMPACT});
    trace->has_compact = true;
}

struct frame_range trace_extent(const struct trace *trace) {
    size_t first = trace->span;
    for (size_t i = 0; i < trace->range_count; i++)
        first = MIN(first, trace->ranges[i].first);
    for (size_t i = 0; i < trace->used_count; i++)
        first = MIN(first, trace->used[i].first);
    return (struct frame_range){first, trace->span - first};
}

size_t range_number(const struct trace *trace, size_t frame) {
    size_t number = 1;
    for (size_t i = 0; i < trace->range_count; i++)
        number += trace->ranges[i].first + trace->ranges[i].count <= frame;
    return number;
}

uint64_t trace_peak(const struct trace *trace, bool bytes) {
    const uint64_t beyond_any_arena = (uint64_t)MOST_FRAMES * PGSIZE + 1;
    uint64_t live = 0;
    for (size_t i = 0; i < trace->used_count && !bytes; i++)
        live += trace->used[i].count;
    uint64_t peak = live;
    for (size_t i = 0; i < trace->op_count; i++) {
        const struct op *op = &trace->ops[i];
        if (op->kind == OP_COMPACT || op->kind == OP_RETRY ||
            trace->blocks[op->block].bytes != bytes)
            continue;
        if (op->size >= beyond_any_arena)
            return beyond_any_arena;
        live += op_allocates(op) ? op->size : -op->size;
        peak = MAX(peak, live);
    }
    return peak;
}

size_t step_of_op(const struct trace *trace, size_t index) {
    size_t step = index + 1;
    for (size_t i = 1; i <= index && trace->continued_frees; i++)
        step -= op_continues(trace, i);
    return step;
}
