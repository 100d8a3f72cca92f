/* pmmlab report: records runs, and writes them into one page. */
#include "commands/commands.h"

#include <inttypes.h>
#include <sys/stat.h>

#include "commands/choices.h"
#include "os/files.h"
#include "os/parallel.h"
#include "os/user_text.h"
#include "report/page.h"
#include "report/record.h"
#include "view/results.h"

struct recording {
    const struct trace *trace;
    struct run_plan *plans;
};

static json_t *record(size_t index, void *argument) {
    const struct recording *recording = argument;
    const struct run_plan *plan = &recording->plans[index];
    json_t *run =
        (is_exercise(recording->trace) ? record_steps : record_timeline)(plan, recording->trace);
    json_object_set_new(run, "policy", json_string(policy_name(plan->policy)));
    json_object_set_new(run, "rule", json_string(plan->entry ? plan->entry->summary : "submitted"));
    json_object_set_new(run, "submitted", json_boolean(plan->submission));
    return run;
}

/* Sizes are strings, because JavaScript's numbers lose 64 bits. */
static json_t *describe_operations(const struct trace *trace) {
    static const char *const kinds[] = {"alloc", "free", "kmalloc", "kfree", "compact"};
    json_t *operations = json_array();
    for (size_t i = 0; is_exercise(trace) && i < trace->op_count; i++) {
        const struct op *op = &trace->ops[i];
        char size[24];
        snprintf(size, sizeof(size), "%" PRIu64, op->size);
        json_array_append_new(
            operations,
            json_pack("{ss so ss sI so}", "kind", kinds[op->kind], "text",
                      json_text(op_text(trace, op)), "size", size, "block", (json_int_t)op->block,
                      "name",
                      json_text(op->kind == OP_COMPACT ? "" : block_name(trace, op->block))));
    }
    return operations;
}

static void refuse_to_overwrite_an_input(const char *output) {
    struct stat target, input;
    for (size_t i = 0; i < operand_count && stat(output, &target) == 0; i++)
        if (stat(operands[i], &input) == 0 && input.st_dev == target.st_dev &&
            input.st_ino == target.st_ino)
            die("-o %s would overwrite the trace", output);
}

static enum status report(void) {
    const char *output = option("output") ? option("output") : "report.html";
    refuse_to_overwrite_an_input(output);
    size_t trace_count, count;
    const struct trace *traces = chosen_traces(&trace_count);
    struct recording recording = {.plans = chosen_plans(NULL, TO_JUDGE, &count)};
    for (size_t i = 0; i < count; i++)
        recording.plans[i].heap = option("heap") ? heap_called(option("heap")) : LAB_SLUB;
    json_t *described = json_array();
    bool fell_short = false;
    for (const struct trace *trace = traces; trace < traces + trace_count; trace++) {
        recording.trace = trace;
        json_t *runs =
            finished_runs(run_all_in_parallel(trace->name, count, record, &recording), &fell_short);
        print_faults(runs, stderr);
        if (json_array_size(runs))
            json_array_append_new(
                described, json_pack("{so ss sI sI sI sb so so}", "name", json_text(trace->name),
                                     "unit", trace->unit, "span", (json_int_t)trace->span, "pages",
                                     (json_int_t)trace->pages, "length",
                                     (json_int_t)trace->op_count, "isExercise", is_exercise(trace),
                                     "operations", describe_operations(trace), "runs", runs));
    }
    if (json_array_size(described) == 0)
        return fell_short ? STATUS_FELL_SHORT : STATUS_BAD_INPUT;
    char *page = assemble_page(described);
    write_output(output, page, strlen(page));
    if (strcmp(output, "-") != 0)
        note("wrote %s (%zu kB); open it in a browser", output, strlen(page) / 1000);
    free(page);
    return fell_short ? STATUS_FELL_SHORT : STATUS_DONE;
}

const struct command report_command = {
    .name = "report",
    .operands = "TRACE...",
    .summary = "write a page to step through, or to see a long trace",
    .details =
        "Writes one HTML file that opens offline. A trace of up to 200 operations is narrated\n"
        "step by step; a longer one is drawn over time.",
    .most_operands = SIZE_MAX,
    .options = (const struct option_spec[]){{"output", "FILE",
                                             "where to write it; report.html by default"},
                                            EXERCISE_OPTIONS,
                                            {"all", NULL, "every shipped trace"},
                                            MANAGERS_OPTION,
                                            HEAP_OPTION,
                                            PAGES_OPTION,
                                            SUBMISSION_OPTION,
                                            DEFINE_OPTION,
                                            ENTRY_OPTION,
                                            POLICY_OPTION,
                                            JOBS_OPTION,
                                            {0}},
    .run = report,
};
