#include "core/outcome.h"

#include "core/unicode.h"
#include "os/base.h"

void outcome_destroy(struct outcome *outcome) {
    free(outcome->results);
    free(outcome->ledger);
    outcome->results = NULL;
    outcome->ledger = NULL;
}

struct job job_for(const struct trace *trace, struct run_settings settings) {
    return (struct job){.span = trace->span,
                        .range_count = trace->range_count,
                        .op_count = trace->op_count,
                        .piece_count = trace->piece_count,
                        .heap = settings.heap,
                        .flags = settings.flags,
                        .spoiled_frame = NOWHERE};
}

char *describe_failure(const struct trace *trace, const struct outcome *outcome) {
    uint32_t line =
        outcome->started && outcome->done < trace->op_count ? trace->ops[outcome->done].line : 0;
    char *raw = line ? format("%s:%u: %s", trace->name, line, outcome->failure)
                     : format("%s: %s", trace->name, outcome->failure);
    char *text = printable(raw, false);
    free(raw);
    return text;
}
