/* The steps that the grader's cases are written with. */
#include "grader/judge/judge.h"

#include "random.h"

struct trace finish_case(struct case_builder *builder) {
    discard(builder->live);
    return builder->trace;
}

size_t between(struct case_builder *builder, size_t low, size_t high) {
    size_t choices = high - low + 1;
    assert(choices > 0);
    return low + random_below(&builder->seed, choices);
}

size_t add_range(struct case_builder *builder, size_t first, size_t count) {
    count += count == LARGE_PAGES ? 0 : builder->padding;
    trace_add_range(&builder->trace, first, count);
    return first + count;
}

uint32_t take(struct case_builder *builder, size_t n) {
    if (builder->takes_bytes && builder->largest)
        n = MIN(n, builder->largest);
    uint32_t block = (builder->takes_bytes ? trace_kmalloc : trace_alloc)(&builder->trace, n);
    PUSH(builder->live, block);
    return block;
}

void release(struct case_builder *builder, uint32_t block) {
    size_t slot = count_of(builder->live);
    while (builder->live[--slot] != block) {
    }
    builder->live[slot] = POP(builder->live);
    trace_free(&builder->trace, block);
}

void release_at_random(struct case_builder *builder, size_t count) {
    while (count-- > 0 && count_of(builder->live))
        release(builder, builder->live[random_below(&builder->seed, count_of(builder->live))]);
}

void churn(struct case_builder *builder, size_t operations, size_t most_live, size_t largest) {
    largest = MIN(largest, builder->trace.pages);
    while (operations-- > 0) {
        if (random_below(&builder->seed, most_live) < count_of(builder->live))
            release_at_random(builder, 1);
        else
            take(builder,
                 between(builder, 1, between(builder, 0, 2) ? largest : (largest + 3) / 4));
    }
}

void drain(struct case_builder *builder, size_t attempts) {
    for (size_t size = DEFAULT_FRAMES; size > 0; size /= 2)
        for (size_t i = 0;
             size <= builder->trace.pages && i < MIN(attempts, builder->trace.pages / size + 1);
             i++)
            take(builder, size);
}

void free_all_and_audit(struct case_builder *builder) {
    release_at_random(builder, SIZE_MAX);
    release(builder, take(builder, builder->trace.pages));
    drain(builder, 3);
    builder->has_audit = true;
}

void audit_again(struct trace *trace) {
    enum { TOP_BLOCKS_OF_UCORES_ARENA = 33 };
    for (uint32_t block = 0; block < trace->block_count; block++)
        if (trace->blocks[block].live)
            trace_free(trace, block);
    struct case_builder builder = {.trace = *trace};
    drain(&builder, TOP_BLOCKS_OF_UCORES_ARENA);
    *trace = finish_case(&builder);
}

void release_three(struct case_builder *builder, size_t order) {
    static const uint32_t orders[][3] = {{0, 1, 2}, {0, 2, 1}, {1, 0, 2},
                                         {1, 2, 0}, {2, 0, 1}, {2, 1, 0}};
    for (size_t i = 0; i < 3; i++)
        release(builder, orders[order][i]);
}
