/* pmmlab report: records runs, and writes them into one page. */
#include "commands/commands.h"

#include "report/report.h"

struct recording {
    const struct trace *trace;
    struct run_plan *plans;
    const json_t *runs; /* in the chosen language, once they are there */
};

static json_t *record(size_t index, void *argument) {
    const struct recording *recording = argument;
    return OR_DIE(record_run(&recording->plans[index], recording->trace, error));
}

static json_t *record_again(size_t index, void *argument) {
    const struct recording *recording = argument;
    const json_t *run = json_array_get(recording->runs, index);
    bool has_sentences = is_exercise(recording->trace) || json_object_get(run, "remark") ||
                         json_object_get(run, "fault") || json_object_get(run, "error");
    require_memory(freopen("/dev/null", "w", stderr)); /* the first recording has said it all */
    return has_sentences ? record(index, argument) : json_object();
}

static json_t *record_in_both_languages(struct recording recording) {
    size_t count = count_of(recording.plans);
    const struct trace *trace = recording.trace;
    json_t *described = record_trace(trace),
           *runs = OR_DIE(run_all_in_parallel(trace->name, count, record, &recording, error));
    enum language chosen = language;
    language = chosen == ENGLISH ? CHINESE : ENGLISH;
    recording.runs = runs;
    json_t *other = record_trace(trace);
    json_object_set_new(
        other, "runs",
        OR_DIE(run_all_in_parallel(trace->name, count, record_again, &recording, error)));
    language = chosen;
    json_object_update_new(described, json_pack("{so so}", "runs", runs, "inOtherLanguage", other));
    return described;
}

/* A report is passed on, so it names no folders. Two files of one name are numbered. */
static void hide_folders(struct trace *traces) {
    for (size_t i = count_of(traces); i-- > 0;) {
        size_t namesakes = 0;
        for (size_t j = 0; j < i; j++)
            namesakes += strcmp(file_name(traces[i].name), file_name(traces[j].name)) == 0;
        const char *name = file_name(traces[i].name);
        traces[i].name = namesakes ? format("%s (%zu)", name, namesakes + 1) : name;
    }
}

static enum status report(void) {
    const char *output = option("output") ? option("output") : "report.html";
    announce_output(output);
    struct trace *traces = chosen_traces();
    hide_folders(traces);
    struct recording recording = {.plans = chosen_plans(NULL, TO_JUDGE)};
    json_t *described = json_array();
    bool fell_short = false, has_a_result = false;
    for_each (trace, traces) {
        recording.trace = trace;
        for_each (plan, recording.plans)
            plan->heap = option("heap") ? heap_called(option("heap")) : trace->heap;
        json_t *entry = record_in_both_languages(recording),
               *finished = finished_runs(json_object_get(entry, "runs"), &fell_short);
        fell_short |= print_faults(runs_from_json(finished), stderr);
        has_a_result |= json_array_size(finished) > 0;
        json_decref(finished);
        json_array_append_new(described, entry);
    }
    if (!has_a_result)
        return fell_short ? STATUS_FELL_SHORT : STATUS_BAD_INPUT;
    OR_DIE(write_page(output, json_pack("{so}", "traces", described), error));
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
                                            BUILD_OPTIONS,
                                            POLICY_OPTION,
                                            JOBS_OPTION,
                                            {0}},
    .run = report,
};
