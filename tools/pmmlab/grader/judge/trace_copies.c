/* Builds a new trace from the ranges and operations of another. */
#include "grader/judge/findings.h"

void repeat_free(struct trace *to, uint32_t block, const struct trace *from, const struct op *op) {
    if (op->size == from->blocks[op->block].size)
        trace_free(to, block);
    else
        trace_free_part(to, block, op->offset, op->size);
}

static void append_operations(struct trace *to, const struct trace *from, size_t op_count) {
    uint32_t first_block = (uint32_t)to->block_count;
    for (const struct op *op = from->ops; op < from->ops + op_count; op++)
        if (op_allocates(op))
            (op->kind == OP_ALLOC ? trace_alloc : trace_kmalloc)(to, op->size);
        else
            repeat_free(to, first_block + op->block, from, op);
}

struct trace trace_prefix(const struct trace *trace, size_t op_count) {
    struct trace prefix = trace_new(trace->name);
    trace_copy_ranges(&prefix, trace);
    append_operations(&prefix, trace, op_count);
    return prefix;
}

struct trace trace_of_holes(const char *name, const struct model *model) {
    struct trace trace = trace_new(name);
    for_each_model_hole (hole, model)
        trace_add_range(&trace, hole.first, hole.count);
    return trace;
}

static size_t extra_for(struct frame_range range, size_t least_pages) {
    return range.count < least_pages ? least_pages : 0;
}

static struct frame_range enlarged_range(const struct trace *trace, size_t index,
                                         size_t least_pages) {
    struct frame_range range = trace->ranges[index];
    range.count += extra_for(range, least_pages);
    for (size_t i = 0; i < trace->range_count; i++)
        if (trace->ranges[i].first < trace->ranges[index].first)
            range.first += extra_for(trace->ranges[i], least_pages);
    bool is_too_large = trace->range_count == 1 && range.count > LARGE_PAGES;
    return is_too_large ? (struct frame_range){LARGE_FIRST, LARGE_PAGES} : range;
}

struct trace trace_enlarged(const struct trace *trace, size_t least_pages, bool takes_the_extra) {
    if (trace->range_count > 1 && trace->span + trace->range_count * least_pages > DEFAULT_FRAMES)
        return trace_copy(trace); /* there is no room */
    struct trace enlarged = trace_new(trace->name);
    for (size_t i = 0; i < trace->range_count; i++) {
        struct frame_range range = enlarged_range(trace, i, least_pages);
        trace_add_range(&enlarged, range.first, range.count);
    }
    for (size_t i = 0; takes_the_extra && i < trace->range_count; i++)
        if (enlarged.ranges[i].count > trace->ranges[i].count)
            trace_alloc(&enlarged, enlarged.ranges[i].count - trace->ranges[i].count);
    append_operations(&enlarged, trace, trace->op_count);
    return enlarged;
}
