/* Copies of a trace with something changed. Blocks lose their names. */
#pragma once

#include "core/referee/model.h"

/* Frees of `block` what `op` frees of its own block in `from`. */
void repeat_free(struct trace *to, uint32_t block, const struct trace *from, const struct op *op);

/* Its arena, and its first `op_count` operations. */
struct trace trace_prefix(const struct trace *trace, size_t op_count);

static inline struct trace trace_copy(const struct trace *trace) {
    return trace_prefix(trace, trace->op_count);
}

/* No operations yet, and a range for each hole of the model. */
struct trace trace_of_holes(const char *name, const struct model *model);

/* Every range that has fewer than `least_pages` grows by that many. If `takes_the_extra`, they are
 * allocated first, so that the trace meets the same holes as before. */
struct trace trace_enlarged(const struct trace *trace, size_t least_pages, bool takes_the_extra);
