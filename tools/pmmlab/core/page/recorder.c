/* Describes a trace, and chooses how its runs are recorded. */
#include "core/page/page.h"

static void describe_step(struct buffer *json, const struct trace *trace, size_t index) {
    static const char *const kinds[] = {"alloc", "free", "kmalloc", "kfree", "compact", "retry"};
    const struct op *op = &trace->ops[index];
    add_json_comma(json);
    buffer_add(json, "{");
    add_json_text(json, "kind", kinds[op->kind]);
    add_json_text(json, "text", step_text(trace, index));
    add_json_number(json, "block", op->block);
    add_json_number(json, "size", (double)op->size);
    add_json_number(json, "line", op->line);
    buffer_add(json, "}");
}

void describe_trace(struct buffer *json, const struct trace *trace) {
    add_json_text(json, "name", trace->name);
    add_json_text(json, "unit", trace->unit);
    add_json_text(json, "typedUnit", trace->typed_unit);
    add_json_truth(json, "hasOnlySizes", trace->has_spacers);
    add_json_truth(json, "hasBytes", trace->has_bytes);
    add_json_text(json, "notes", buffer_text(&trace->notes));
    add_json_number(json, "span", (double)trace->span);
    add_json_number(json, "pages", (double)trace->pages);
    add_json_number(json, "length", (double)step_count(trace));
    add_json_truth(json, "isExercise", is_exercise(trace));
    add_json_truth(json, "hasPartitions", trace->has_partitions);
    buffer_add(json, ",\"operations\":[");
    for (size_t i = 0; is_exercise(trace) && i < trace->op_count; i++)
        if (!op_continues(trace, i))
            describe_step(json, trace, i);
    buffer_add(json, "],\"names\":[");
    for (size_t block = 0; is_exercise(trace) && block < trace->block_count; block++) {
        add_json_comma(json);
        add_json_string(json, block_name(trace, block));
    }
    buffer_add(json, "]");
}

bool recorder_see(const struct lab *lab, void *argument) {
    struct recorder *recorder = argument;
    (is_exercise(recorder->trace) ? record_step : record_moment)(recorder, lab);
    return true;
}

void recorder_finish(struct recorder *recorder, struct buffer *json) {
    add_json_key(json, "steps");
    buffer_add(json, "[%s],\"moments\":[%s]", buffer_text(&recorder->steps),
               buffer_text(&recorder->moments));
    if (recorder->failure.length)
        buffer_add(json, ",\"failure\":%s", buffer_text(&recorder->failure));
    if (is_exercise(recorder->trace)) {
        add_json_truth(json, "holesAreAssumed",
                       !recorder->narrator.hears_events && !recorder->narrator.asker);
    }
}
