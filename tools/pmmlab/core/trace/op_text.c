/* An operation as text, in pmmlab's own format. */
#include "core/trace/trace.h"

#include <inttypes.h>

const char *block_name(const struct trace *trace, size_t block) {
    if (trace->blocks[block].name)
        return trace->blocks[block].name;
    return trace->block_count <= 26 ? format("%c", (int)('A' + block)) : format("%zu", block + 1);
}

const char *op_text(const struct trace *trace, const struct op *op) {
    static const char *const keywords[] = {[OP_ALLOC] = "alloc",
                                           [OP_FREE] = "free",
                                           [OP_KMALLOC] = "kmalloc",
                                           [OP_KFREE] = "kfree",
                                           [OP_RETRY] = "retry"};
    if (op->kind == OP_COMPACT)
        return "compact";
    const char *keyword = keywords[op->kind], *name = block_name(trace, op->block);
    if (op_allocates(op) && op->kind != OP_RETRY)
        return format("%s %s %" PRIu64 "%s", keyword, name, op->size,
                      op->is_pinned ? " pinned" : "");
    if (op->size == trace->blocks[op->block].size)
        return format("%s %s", keyword, name);
    return format("%s %s %u %" PRIu64, keyword, name, op->offset, op->size);
}

const char *step_text(const struct trace *trace, size_t index) {
    const struct op *op = &trace->ops[index];
    if (op->kind != OP_ALLOC && op->kind != OP_FREE)
        return op_text(trace, op);
    const struct block *block = &trace->blocks[op->block];
    const char *name = block_name(trace, op->block), *unit = trace->unit;
    if (op->kind == OP_ALLOC)
        return format(_("alloc %s %" PRIu64 "%s%s"), name, op->size - block->raised_by, unit,
                      op->is_pinned ? " pinned" : "");
    if (op->size == block->size || op_continues(trace, index + 1))
        return format(_("free %s"), name);
    return format(_("free %s %u%s %" PRIu64 "%s"), name, op->offset, unit, op->size, unit);
}
