/* Cuts a submission's output at the marks that the kernel has set. */
#include "view/view.h"

json_t *printed_as_json(const struct trace *trace, const struct outcome *outcome) {
    const struct observations *seen = outcome->seen;
    size_t length = strlen(outcome->output), start = 0;
    json_t *printed = json_array();
    for (size_t i = 0; i < seen->printing_step_count; i++) {
        struct printing_step step = seen->printing_steps[i];
        size_t end = MAX(MIN(step.end, length), start),
               ops_done = MIN(step.ops_done, trace->op_count);
        bool drops_the_rest =
            i + 1 == seen->printing_step_count && (end < length || length + 1 >= KEPT_OUTPUT);
        char *raw = format("%.*s%s", (int)(end - start), outcome->output + start,
                           drops_the_rest ? _("\n(What it printed after this is left out.)") : "");
        char *text = printable(raw, true);
        json_array_append_new(
            printed, json_pack("{sI so}", "step",
                               (json_int_t)(ops_done ? step_of_op(trace, ops_done - 1) : 0), "text",
                               json_text(text)));
        start = end;
    }
    return printed;
}

static size_t step_of(const json_t *entry) {
    return (size_t)json_integer_value(json_object_get(entry, "step"));
}

static void print_text(const json_t *entry) {
    for (const char *line = json_string_at(entry, "text"); *line; line += *line == '\n') {
        int length = (int)strcspn(line, "\n");
        printf("    | %.*s\n", length, line);
        line += length;
    }
}

void print_printed(const json_t *printed, size_t step) {
    const json_t *entry;
    size_t i;
    json_array_foreach (printed, i, entry)
        if (step_of(entry) == step)
            print_text(entry);
}

void list_printed(const struct trace *trace, const json_t *printed, size_t first) {
    const json_t *entry;
    size_t i, op = 0;
    json_array_foreach (printed, i, entry) {
        if (step_of(entry) < first)
            continue;
        while (step_of(entry) && step_of_op(trace, op) < step_of(entry))
            op++;
        if (step_of(entry))
            printf(_("In step %zu, %s, it printed:\n"), step_of(entry),
                   printable(step_text(trace, op), false));
        else
            puts(_("At the start it printed:"));
        print_text(entry);
    }
}
