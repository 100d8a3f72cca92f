/* A trace as text, in pmmlab's own format. */
#include "core/trace/trace.h"

#include <inttypes.h>

#include "core/trace/input.h"
#include "os/base.h"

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

void trace_write(const struct trace *trace, FILE *file) {
    if (*trace->unit)
        fprintf(file, "# One frame stands for 1%s.\n", trace->unit);
    if (trace->range_count == 1 && trace->ranges[0].first == 0)
        fprintf(file, "pages %zu\n", trace->pages);
    else
        for (size_t i = 0; i < trace->range_count; i++)
            fprintf(file, "hole %zu %zu\n", trace->ranges[i].first, trace->ranges[i].count);
    for (size_t i = 0; i < trace->op_count; i++) {
        if (i > 0 && i == trace->counted_from)
            fputs("# The set-up ends here.\n", file);
        fprintf(file, "%s\n", op_text(trace, &trace->ops[i]));
    }
}
