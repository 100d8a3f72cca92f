/* pmmlab bench: chooses workloads and managers, and measures each pair. */
#include "commands/commands.h"

#include "bench/bench.h"
#include "byte_allocator.h"
#include "grader/exercises/exercises.h"

struct load {
    struct trace trace;
    const struct workload *workload; /* NULL for a file */
};

struct bench {
    struct load *loads;
    struct bench_task *tasks;
};

static void add_generated(struct bench *bench, const struct workload *workload, size_t pages) {
    struct workload_settings settings = DEFAULT_WORKLOAD_SETTINGS;
    settings.pages = pages;
    refuse_if_too_long(workload, settings);
    PUSH(bench->loads, (struct load){generate(workload, settings), workload});
}

static void choose_loads(struct bench *bench) {
    size_t pages = number_option("pages", 0, 1, MOST_QEMU_FRAMES);
    char **names = list_option("workload");
    for (size_t size = 0; size < (pages ? 1 : LENGTH(standard_pages)); size++) {
        for (const struct workload *workload = workloads; !names && workload->name; workload++)
            if (workload->in_benchmark)
                add_generated(bench, workload, pages ? pages : standard_pages[size]);
        for_each (name, names)
            if (find_workload(*name))
                add_generated(bench, find_workload(*name), pages ? pages : standard_pages[size]);
    }
    struct read_options options = {.pages = pages, .for_qemu = true};
    for_each (name, names)
        if (!find_workload(*name))
            PUSH(bench->loads, (struct load){OR_DIE(trace_load(*name, options, error)), NULL});
    options.pages = 0;
    for_each (name, option("all") ? OR_DIE(shipped_trace_names(error)) : NULL) {
        struct trace trace = OR_DIE(trace_load_shipped(*name, options, error));
        if (trace.op_count > 1000) /* a recording, not an exercise */
            PUSH(bench->loads, (struct load){trace, NULL});
    }
}

/* "slub" is no page manager: it stands for kmalloc over buddy_fast, which a handout may lack. */
static struct run_plan plan_for_slub(void) {
    const struct manager_entry *buddy = find_manager("buddy_fast");
    return (struct run_plan){.name = byte_allocators[LAB_SLUB].name,
                             .entry = buddy ? buddy : manager_table};
}

static bool is_a_heap(const struct run_plan *plan) {
    return plan->name == byte_allocators[LAB_SLUB].name ||
           exercise_for(plan->policy)->judge == &heap_judge;
}

/* Those that --pmm names, or else those of `usual` that this tree has. NULL stands for all. */
static struct run_plan *plans_or(const char *const *usual) {
    const struct run_plan slub = plan_for_slub();
    struct run_plan *plans = chosen_plans(&slub, TO_RUN), *kept = NULL;
    for_each (plan, plans)
        for (const char *const *name = usual; name && *name; name++)
            if (strcmp(*name, plan->name) == 0)
                PUSH(kept, *plan);
    return kept && !option("pmm") ? kept : plans;
}

static struct bench_task task_for(const struct run_plan *plan, const struct load *load) {
    return (struct bench_task){*plan,           &load->trace,    load->workload,
                               option("cache"), option("audit"), false};
}

static bool is_slow_for_a_list(const struct load *load) {
    enum { LONGEST_FOR_A_LIST = 200000 };
    if (option("slow"))
        return false;
    if (!load->workload)
        return option("all") && load->trace.op_count > LONGEST_FOR_A_LIST;
    if (option("plot"))
        return load->trace.pages > standard_pages[1];
    bool is_asked_for = option("pmm") && option("workload");
    return !is_asked_for &&
           (load->workload == find_workload("holes") || load->workload == find_workload("drain"));
}

static void choose_tasks(struct bench *bench) {
    static const char *const plotted[] = {
        "first_fit", "best_fit", "first_fit_tree", "best_fit_tree", "tlsf", "buddy_fast", NULL};
    const struct run_plan *plans = plans_or(option("plot") ? plotted : NULL);
    for_each (load, bench->loads) {
        for_each (plan, plans) {
            struct bench_task task = task_for(plan, load);
            task.skips_a_list = is_slow_for_a_list(load);
            if (load->trace.has_bytes == is_a_heap(plan))
                PUSH(bench->tasks, task);
        }
    }
    if (!bench->tasks)
        die("nothing to measure: kmalloc workloads need --pmm slub, and the others a page manager");
}

static json_t *run_task(size_t index, void *tasks) {
    return OR_DIE(run_bench_task((struct bench_task *)tasks + index, error));
}

static json_t *count_instructions(void) {
    struct bench bench = {0};
    for (size_t order = SMALLEST_PLOTTED_ORDER; option("plot") && order <= LARGEST_PLOTTED_ORDER;
         order += 2)
        add_generated(&bench, find_workload("mixed"), (size_t)1 << order);
    if (!option("plot"))
        choose_loads(&bench);
    choose_tasks(&bench);
    json_t *results = OR_DIE(
        run_all_in_parallel("measured", count_of(bench.tasks), run_task, bench.tasks, error));
    for (size_t i = count_of(bench.tasks); i-- > 0;)
        if (json_object_get(json_array_get(results, i), "skipped"))
            json_array_remove(results, i);
    size_t skipped = count_of(bench.tasks) - json_array_size(results);
    if (skipped)
        note("skipped %zu quadratic case%s of managers that walk a list; --slow runs them", skipped,
             skipped == 1 ? "" : "s");
    return results;
}

struct contention_task {
    struct run_plan plan;
    const char *workload;
    bool allocates; /* or it checks the measure itself */
};

/* A page manager's result has the instructions too: those of one hart, alone. */
static json_t *run_contention_task(size_t index, void *tasks) {
    const struct contention_task *task = (struct contention_task *)tasks + index;
    size_t pages = number_option("pages", CONTENTION_FRAMES, 1, MOST_QEMU_FRAMES);
    const struct workload *workload = find_workload(task->workload);
    json_t *result = json_pack("{ss ss sI}", "manager", task->allocates ? task->plan.name : "",
                               "workload", task->workload, "pages", (json_int_t)pages);
    OR_DIE(add_contention(result,
                          (struct contention_run){task->plan.entry->name, task->workload,
                                                  number_option("harts", 1, 1, MOST_VIRTUAL_HARTS),
                                                  pages, is_a_heap(&task->plan), option("cache"),
                                                  option("audit")},
                          error));
    if (workload && !is_a_heap(&task->plan)) {
        struct bench bench = {0};
        add_generated(&bench, workload, pages);
        struct bench_task alone = task_for(&task->plan, bench.loads);
        json_object_update_new(result, OR_DIE(run_bench_task(&alone, error)));
    }
    return result;
}

static json_t *count_contention(void) {
    static const char *const usual[] = {"buddy_fast", "slub", NULL};
    number_option("harts", 1, 1, MOST_VIRTUAL_HARTS);
    const struct run_plan *plans = plans_or(usual);
    char **names = list_option("workload");
    struct contention_task *tasks = NULL;
    for (size_t i = 0; !option("workload") && i < USUAL_WORKLOADS; i++)
        PUSH(names, format("%s", contention_workloads[i]));
    for_each (name, names) {
        size_t known = 0;
        while (contention_workloads[known] && strcmp(contention_workloads[known], *name) != 0)
            known++;
        if (!contention_workloads[known])
            die("--harts has no workload '%s'; it has own, burst, neighbour, burst-aged and "
                "burst-large. To check the "
                "measure itself, it has no-sharing, shared-counter and false-sharing",
                *name);
        bool allocates = known < ALLOCATING_WORKLOADS;
        for (size_t j = 0; j < (allocates ? count_of(plans) : 1); j++)
            PUSH(tasks, (struct contention_task){plans[j], contention_workloads[known], allocates});
    }
    return OR_DIE(
        run_all_in_parallel("counted", count_of(tasks), run_contention_task, tasks, error));
}

static enum status bench(void) {
    static const struct column columns[] = {
        {.key = "manager"},   {.key = "workload"},       {.key = "pages"},
        {.key = "pair"},      {.key = "alloc"},          {.key = "free"},
        {.key = "worst"},     {.key = "failed"},         {.key = "guarded_pair"},
        {.key = "peer"},      {.key = "peer_pair"},      {.key = "ratio"},
        {.key = "target"},    {.key = "guarded_target"}, {.key = "harts"},
        {.key = "transfers"}, {.key = "hottest"},        {0}};
    EXCLUSIVE("json", "csv");
    EXCLUSIVE("harts", "plot", "submission");
    EXCLUSIVE("harts", "plot", "all");
    EXCLUSIVE("plot", "pages");
    EXCLUSIVE("plot", "workload");
    OR_DIE(qemu_is_installed(error));
    bool fell_short = false;
    json_t *results =
        finished_runs(option("harts") ? count_contention() : count_instructions(), &fell_short);
    if (option("plot"))
        OR_DIE(write_plot(option("plot"), results, error));
    if (option("json"))
        print_json(json_pack("{so}", "results", results));
    else if (option("csv"))
        print_csv(columns, results);
    else if (option("harts"))
        print_contention_table(results);
    else if (!option("plot"))
        print_bench_tables(results);
    return fell_short ? STATUS_FELL_SHORT : STATUS_DONE;
}

const struct command bench_command = {
    .name = "bench",
    .operands = "",
    .summary = "count instructions inside the kernel",
    .details =
        "Counts the RV64 instructions of every call, exactly, and sets them beside other\n"
        "allocators' figures. The workloads are single, mixed, wide, holes, drain and kmalloc,\n"
        "on arenas of 32768 and 327680 pages.",
    .options =
        (const struct option_spec[]){
            {"pmm", "A,B", "these managers, where slub is kmalloc over buddy_fast"},
            {"workload", "W,..", "these kinds of pmmlab gen, or traces"},
            {"pages", "N", "only this arena size"},
            {"all", NULL, "the shipped recordings too"},
            CACHE_OPTION,
            {"audit", NULL, "audit every answer, as for a manager that is not one of ours"},
            {"harts", "N", "count how often cache lines move between N harts, up to 64"},
            {"plot", "FILE.svg", "draw the cost of mixed, from 1,024 to 16 million pages"},
            {"slow", NULL, "list managers on holes, drain and linux-long too (minutes)"},
            SUBMISSION_OPTION,
            BUILD_OPTIONS,
            POLICY_OPTION,
            JSON_OPTION,
            CSV_OPTION,
            JOBS_OPTION,
            {0}},
    .run = bench,
};
