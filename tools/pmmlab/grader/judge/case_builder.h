/* What a case is written with. No case depends on the manager's answers, so each is a
 * plain trace. */
#pragma once

#include "core/trace/trace.h"

/* Students size their tables for ucore's 128 MiB, so no arena reaches beyond it. */
enum { LARGE_FIRST = 3143, LARGE_PAGES = DEFAULT_FRAMES - LARGE_FIRST };

struct case_builder {
    struct trace trace;
    uint64_t seed;
    size_t padding;   /* added to every range, for a manager that keeps its records there */
    bool takes_bytes; /* with kmalloc, instead of pages */
    uint64_t largest; /* more bytes become so many, unless it is 0 */
    bool has_audit;   /* it ends by taking back all of memory */
    uint32_t *live;
    size_t live_count;
};

/* Writes the case of this number. The short ones come first. */
typedef void case_writer(struct case_builder *builder, size_t index);

struct trace finish_case(struct case_builder *builder);

/* A random number; both ends are included. */
size_t between(struct case_builder *builder, size_t low, size_t high);

/* Returns the frame after the range. */
size_t add_range(struct case_builder *builder, size_t first, size_t count);

uint32_t take(struct case_builder *builder, size_t n);
void release(struct case_builder *builder, uint32_t block);
void release_at_random(struct case_builder *builder, size_t count);

/* Allocates and frees at random, keeping about half of `most_live` blocks. */
void churn(struct case_builder *builder, size_t operations, size_t most_live, size_t largest);

/* Takes everything, largest first, which shows up whatever was lost or filed twice. */
void drain(struct case_builder *builder, size_t attempts);

void free_all_and_audit(struct case_builder *builder);

/* The same for a finished case whose arena has grown, with enough requests for the largest. */
void audit_again(struct trace *trace);

/* Frees blocks 0, 1 and 2, in one of their six orders. */
void release_three(struct case_builder *builder, size_t order);
