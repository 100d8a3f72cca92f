/* pmmlab replay: one manager on one trace, step by step if asked. */
#include "commands/commands.h"

#include "core/drawing/drawing.h"

static const struct manager_entry *default_entry(void) {
    init_pmm_manager();
    for_each_manager (entry)
        if (entry->manager == pmm_manager)
            return entry;
    die(_("the manager in init_pmm_manager() is missing from managers.def"));
}

static struct run_plan chosen_plan(const struct trace *trace) {
    if (option("submission"))
        return OR_DIE(plan_for_submission(option("submission"), chosen_build(TO_JUDGE), error));
    const char *name = option("pmm") ? option("pmm") : trace->own_manager;
    struct run_plan plan = plan_for_manager(name ? require_manager(name) : default_entry());
    plan.heap = option("heap") ? heap_called(option("heap")) : trace->heap;
    plan.has_caches = option("cache");
    plan.judged = option("policy");
    plan.policy = plan.judged ? chosen_policy() : plan.policy;
    static struct qemu_setup setup;
    setup = (struct qemu_setup){.kernel = server_kernel(plan.has_caches),
                                .full_boot = option("boot"),
                                .pmm = plan.name,
                                .smp = option("smp"),
                                .machine = option("machine")};
    plan.qemu = option("qemu") || option("boot") ? &setup : NULL;
    return plan;
}

static struct run_result run_with_steps(const struct run_plan *plan, const struct trace *trace) {
    struct step_printer printer = {.draws_trees = option("tree")};
    print_trace_heading(trace);
    putchar('\n');
    struct run_result result = OR_DIE(run_as_planned(
        plan, trace,
        (struct audience){{step_printer_see, &printer}, &printer.story.narrator, &printer.printed},
        false, error));
    step_printer_finish(&printer);
    list_printed(trace, result.printed, printer.story.narrator.steps_told);
    return result;
}

static struct run_result run_for_a_picture(const struct run_plan *plan, const struct trace *trace) {
    size_t step = number_option("at", step_count(trace), 0, step_count(trace));
    struct story story = {0};
    struct run_result result = OR_DIE(run_as_planned(
        plan, trace, (struct audience){{story_see, &story}, .narrator = &story.narrator}, false,
        error));
    const char *svg =
        step < count_of(story.scenes)
            ? draw_sheet(&story.scenes[step], title_of_run(&story.narrator, plan->name))
            : NULL;
    if (svg)
        OR_DIE(write_output(option("svg"), svg, strlen(svg), error));
    else if (!result.error)
        note(_("there is no picture: the run could not be followed as far as step %zu"), step);
    return result;
}

static void refuse_what_cannot_be_drawn(const struct run_plan *plan, const struct trace *trace) {
    if (plan->qemu && (trace->has_bytes || trace->has_compact))
        die(_("--steps cannot show kmalloc or compact inside QEMU; drop --qemu"));
    if (option("svg") && !is_exercise(trace))
        die(_("--svg draws a trace of at most %d steps; for a longer one, use pmmlab report"),
            EXERCISE_STEPS);
    if (option("tree") && plan->policy != POLICY_BUDDY &&
        !(plan->entry && plan->entry->manager->block_size))
        die(_("--tree is for a buddy, and %s is none"), plan->name);
}

static void check_options(void) {
    EXCLUSIVE("json", "csv", "steps", "svg");
    EXCLUSIVE("json", "csv", "tree", "svg");
    EXCLUSIVE("cache", "tree", "svg");
    require_with("at", "svg");
    require_with("smp", option("boot") ? "boot" : "qemu");
    require_with("machine", option("boot") ? "boot" : "qemu");
    if (option("svg"))
        announce_output(option("svg"));
    EXCLUSIVE("pmm", "submission");
    EXCLUSIVE("cache", "steps"); /* they would tell of the batches, not of the trace */
    EXCLUSIVE("cache", "policy");
    EXCLUSIVE("smp", "submission");
    EXCLUSIVE("machine", "submission");
}

static enum status replay(void) {
    check_options();
    bool shows_steps = option("steps") || option("tree");
    const struct trace *trace = chosen_traces();
    struct run_plan plan = chosen_plan(trace);
    if (shows_steps || option("svg"))
        refuse_what_cannot_be_drawn(&plan, trace);
    OR_DIE(output_is_no_input(error));
    bool as_text = !option("json") && !option("csv");
    struct snapshot snapshot = snapshot_for(trace, label_width_of(&plan, trace));
    struct run_result result =
        option("svg") ? run_for_a_picture(&plan, trace)
        : shows_steps
            ? run_with_steps(&plan, trace)
            : OR_DIE(run_as_planned(
                  &plan, trace,
                  (struct audience){.observer = {as_text ? snapshot_see : NULL, &snapshot}},
                  option("json") || is_exercise(trace), error));
    if (result.error) {
        fflush(stdout);
        fprintf(stderr, "%s\n", result.error);
        return result.is_unsuitable ? STATUS_BAD_INPUT : STATUS_FELL_SHORT;
    }
    struct run_result *results = duplicate(&result, 1, sizeof(result));
    if (option("svg"))
        return print_faults(results, stderr) ? STATUS_FELL_SHORT : STATUS_DONE;
    result.map = snapshot.map;
    result.legend = snapshot.legend;
    if (as_text && !shows_steps)
        list_printed(trace, result.printed, 0);
    if (option("json"))
        print_json(run_as_json(&result));
    else if (option("csv"))
        print_figures_as_csv(results);
    else if (shows_steps)
        print_figures(trace, results);
    else
        print_results(trace, results, snapshot.moment);
    return print_faults(results, as_text ? stdout : stderr) ? STATUS_FELL_SHORT : STATUS_DONE;
}

const struct command replay_command = {
    .name = "replay",
    .operands = "TRACE",
    .summary = "run one manager on a trace",
    .details = "TRACE is a file, - for stdin, or a shipped trace (pmmlab list --traces). With\n"
               "--submission or --policy the referee judges every answer, and a broken rule gives\n"
               "status 1.",
    .most_operands = 1,
    .options =
        (const struct option_spec[]){
            {"pmm", "NAME", "the manager; by default the kernel's own choice"},
            {"steps", NULL, "draw memory after every operation, and tell what happened"},
            {"tree", NULL, "the same, with a buddy's tree at each step"},
            {"svg", "FILE", "write a picture of memory, for a lab report"},
            {"at", "STEP", "the step that --svg draws; the last by default"},
            EXERCISE_OPTIONS,
            HEAP_OPTION,
            CACHE_OPTION,
            PAGES_OPTION,
            {"qemu", NULL, "run inside the booted kernel"},
            {"boot", NULL, "the same after a whole boot, which is shown"},
            {"smp", "N", "harts for --qemu and --boot"},
            {"machine", "NAME", "QEMU's machine for those"},
            SUBMISSION_OPTION,
            BUILD_OPTIONS,
            POLICY_OPTION,
            JSON_OPTION,
            CSV_OPTION,
            {0}},
    .run = replay,
};
