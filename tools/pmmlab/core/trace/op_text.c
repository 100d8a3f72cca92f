/* An operation as text, in pmmlab's own format. */
#include "core/trace/trace.h"

#include <inttypes.h>

#include "core/trace/input.h"

const char *block_name(const struct trace *trace, size_t block) {
    static char name[24];
    if (trace->blocks[block].name)
        return trace->blocks[block].name;
    if (trace->block_count <= 26)
        snprintf(name, sizeof(name), "%c", (int)('A' + block));
    else
        snprintf(name, sizeof(name), "%zu", block + 1);
    return name;
}

const char *op_text(const struct trace *trace, const struct op *op) {
    static const char *const keywords[] = {
        [OP_ALLOC] = "alloc", [OP_FREE] = "free", [OP_KMALLOC] = "kmalloc", [OP_KFREE] = "kfree"};
    static char text[LONGEST_LINE + 80];
    if (op->kind == OP_COMPACT)
        return "compact";
    const char *keyword = keywords[op->kind], *name = block_name(trace, op->block);
    if (op_allocates(op))
        snprintf(text, sizeof(text), "%s %s %" PRIu64, keyword, name, op->size);
    else if (op->size == trace->blocks[op->block].size)
        snprintf(text, sizeof(text), "%s %s", keyword, name);
    else
        snprintf(text, sizeof(text), "%s %s %u %" PRIu64, keyword, name, op->offset, op->size);
    return text;
}
