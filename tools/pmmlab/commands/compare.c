/* pmmlab compare: several managers on the same trace. */
#include "commands/commands.h"

enum { MOST_PLACEMENTS_IN_JSON = 10000 };

struct comparison {
    const struct trace *trace;
    struct run_plan *plans;
    struct snapshot snapshot;
    bool as_text;
};

static void add_smallest_arena(json_t *result, const struct run_plan *plan,
                               const struct trace *trace) {
    size_t peak = peak_frames(trace),
           step = number_option("step", MAX(peak / 1000, 1), 1, MOST_FRAMES);
    size_t smallest = plan->entry && !has_exercise_rules(trace)
                          ? smallest_arena(plan->entry, trace, plan->heap, step)
                          : 0;
    json_object_set_new(result, "smallest_arena",
                        smallest ? json_integer((json_int_t)smallest) : json_null());
    json_object_set_new(result, "smallest_ratio",
                        smallest ? json_real((double)smallest / (double)peak) : json_null());
    json_object_set_new(result, "smallest_step", json_integer((json_int_t)step));
}

static json_t *run_one(size_t index, void *argument) {
    struct comparison *comparison = argument;
    const struct run_plan *plan = &comparison->plans[index];
    struct audience audience = {
        .observer = {comparison->as_text ? snapshot_see : NULL, &comparison->snapshot}};
    struct run_result result = OR_DIE(run_as_planned(
        plan, comparison->trace, audience,
        option("placements") || comparison->trace->block_count <= MOST_PLACEMENTS_IN_JSON, error));
    result.map = comparison->snapshot.map;
    result.legend = comparison->snapshot.legend;
    if (option("smallest") && !result.error)
        add_smallest_arena(result.figures, plan, comparison->trace);
    return run_as_json(&result);
}

/* A kmalloc trace pits each manager under each of the chosen heaps. */
static struct comparison prepare_comparison(const struct trace *trace,
                                            const struct run_plan *managers) {
    static struct qemu_setup setup;
    setup.kernel = server_kernel(option("cache"));
    struct comparison comparison = {.trace = trace, .as_text = !option("json") && !option("csv")};
    size_t label_width = 0;
    char **heaps = list_option("heap");
    for (size_t h = 0; h < MAX(count_of(heaps), 1); h++) {
        enum lab_heap heap = heaps ? heap_called(heaps[h]) : trace->heap;
        for_each (manager, managers) {
            struct run_plan plan = *manager;
            if (h > 0 && (!trace->has_bytes || plan.submission)) /* it does not use our heaps */
                continue;
            plan.heap = heap;
            plan.has_caches = option("cache");
            plan.qemu = option("qemu") ? &setup : NULL;
            label_width = MAX(label_width, label_width_of(&plan, trace));
            PUSH(comparison.plans, plan);
        }
    }
    comparison.snapshot = snapshot_for(trace, label_width);
    return comparison;
}

static bool wants_only_the_answer(const struct trace *trace) {
    return is_exercise(trace) && !trace->has_bytes && !option("stats") && !option("smallest");
}

static enum status compare(void) {
    EXCLUSIVE("json", "csv");
    EXCLUSIVE("cache", "smallest");
    require_with("step", "smallest");
    number_option("step", 1, 1, MOST_FRAMES);
    const struct trace *traces = chosen_traces();
    const struct run_plan *managers = chosen_plans(NULL, TO_JUDGE);
    if (option("qemu"))
        OR_DIE(qemu_is_installed(error));
    json_t *all = json_array();
    bool fell_short = false;
    for_each (trace, traces) {
        struct comparison comparison = prepare_comparison(trace, managers);
        json_t *finished =
            finished_runs(OR_DIE(run_all_in_parallel(trace->name, count_of(comparison.plans),
                                                     run_one, &comparison, error)),
                          &fell_short);
        struct run_result *results = runs_from_json(finished);
        if (comparison.as_text && results) {
            fputs(json_array_size(all) ? "\n\n" : "", stdout);
            if (wants_only_the_answer(trace))
                print_answer_to_exercise(trace, results, option("pmm"));
            else
                print_results(trace, results, comparison.snapshot.moment);
        }
        fell_short |= print_faults(results, comparison.as_text ? stdout : stderr);
        json_array_extend(all, finished);
    }
    if (json_array_size(all) == 0)
        return fell_short ? STATUS_FELL_SHORT : STATUS_BAD_INPUT;
    if (option("json"))
        print_json(json_pack("{so}", "results", all));
    else if (option("csv"))
        print_figures_as_csv(runs_from_json(all));
    return fell_short ? STATUS_FELL_SHORT : STATUS_DONE;
}

const struct command compare_command = {
    .name = "compare",
    .operands = "TRACE...",
    .summary = "run every manager on a trace or an exercise",
    .details =
        "TRACE is a file, - for stdin, or a shipped trace (pmmlab list --traces). An exercise\n"
        "needs no file:\n\n"
        "  pmmlab compare --holes 100,500,200,300,600 --requests 212,417,112,426",
    .most_operands = SIZE_MAX,
    .options =
        (const struct option_spec[]){
            EXERCISE_OPTIONS,
            {"all", NULL, "every shipped trace"},
            MANAGERS_OPTION,
            {"heap", "A,B", "serve kmalloc: slub (the default), slub_plain, first_fit, best_fit"},
            PAGES_OPTION,
            CACHE_OPTION,
            {"stats", NULL, "show statistics for a short exercise too"},
            {"smallest", NULL, "scan for the smallest arena in which nothing fails"},
            {"step", "N", "the scan's step; a thousandth of the peak by default"},
            {"qemu", NULL, "run inside the booted kernel"},
            SUBMISSION_OPTION,
            BUILD_OPTIONS,
            POLICY_OPTION,
            JSON_OPTION,
            {"placements", NULL, "put them in the JSON even if there are over 10000"},
            CSV_OPTION,
            JOBS_OPTION,
            {0}},
    .run = compare,
};
