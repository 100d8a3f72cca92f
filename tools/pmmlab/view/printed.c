/* Cuts a submission's output at the marks that the kernel has set. */
#include "view/view.h"

struct printed_text *printed_in(const struct trace *trace, const struct outcome *outcome) {
    const struct observations *seen = outcome->seen;
    size_t length = strlen(outcome->output), start = 0;
    struct printed_text *printed = NULL;
    for (size_t i = 0; i < seen->printing_step_count; i++) {
        struct printing_step step = seen->printing_steps[i];
        size_t end = MAX(MIN(step.end, length), start),
               ops_done = MIN(step.ops_done, trace->op_count);
        bool drops_the_rest =
            i + 1 == seen->printing_step_count && (end < length || length + 1 >= KEPT_OUTPUT);
        char *raw = format("%.*s%s", (int)(end - start), outcome->output + start,
                           drops_the_rest ? _("\n(What it printed after this is left out.)") : "");
        PUSH(printed, (struct printed_text){ops_done ? step_of_op(trace, ops_done - 1) : 0,
                                            printable(raw, true)});
        start = end;
    }
    return printed;
}

void print_printed(struct printed_text *printed, size_t step) {
    for_each (text, printed)
        if (text->step == step)
            write_lines(stdout, "    | ", text->text);
}

void list_printed(const struct trace *trace, struct printed_text *printed, size_t first) {
    for (size_t i = 0, op = 0; i < count_of(printed); i++) {
        size_t step = printed[i].step;
        if (step < first)
            continue;
        while (step && step_of_op(trace, op) < step)
            op++;
        if (step)
            printf(_("In step %zu, %s, it printed:\n"), step,
                   printable(step_text(trace, op), false));
        else
            puts(_("At the start it printed:"));
        write_lines(stdout, "    | ", printed[i].text);
    }
}
