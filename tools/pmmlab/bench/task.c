/* Measures a task through the vtable and as a whole call, and sets the peers' figures beside it. */
#include "bench/bench.h"

static void set_if_known(json_t *result, const char *key, double figure) {
    if (figure > 0)
        json_object_set_new(result, key, json_real(figure));
}

static void add_comparisons(json_t *result, const struct bench_task *task, double pair) {
    const struct trace *trace = task->trace;
    const struct peer *peer = peer_of(task->plan.name), *targets = targets_of(task->plan.name);
    double peer_pair = figure_for(peer, trace->name, trace->pages),
           target = figure_for(targets, trace->name, trace->pages);
    if (peer_pair > 0) {
        json_object_set_new(result, "peer", json_string(peer->name));
        set_if_known(result, "peer_pair", peer_pair);
        set_if_known(result, "ratio", pair / peer_pair);
    }
    set_if_known(result, "target", target);
    set_if_known(result, "worst_target", target > 0 ? targets->worst : 0);
}

/* A heap gets its pages from the same source as when it is graded. */
static struct observation_request request_for(const struct bench_task *task, struct error *error) {
    if (!task->plan.submission || !task->trace->has_bytes)
        return (struct observation_request){0};
    struct machine machine = machine_for(&task->plan, error);
    machine_stop(&machine);
    return (struct observation_request){.flags = machine.needs};
}

static const char *manager_of(const struct bench_task *task) {
    return task->plan.entry ? task->plan.entry->name : "";
}

/* A list is known by its cost: four times the holes make a call at least twice as dear. */
static bool walks_a_list(struct guest *guest, const struct bench_task *task) {
    bool is_drain = task->workload == find_workload("drain");
    double costs[2];
    for (size_t i = 0; i < LENGTH(costs); i++) {
        struct workload_settings settings = DEFAULT_WORKLOAD_SETTINGS;
        settings.pages = i ? 8192 : 2048; /* each of several 2 MiB regions */
        settings.rounds = settings.pages / 4;
        struct trace trace = generate(is_drain ? task->workload : find_workload("holes"), settings);
        costs[i] = measure(guest, manager_of(task), &trace,
                           (struct run_settings){.flags = LAB_DIRECT}, NULL)
                       .any_call;
        trace_destroy(&trace);
    }
    return costs[0] > 0 && costs[1] >= 2 * costs[0];
}

static json_t *measure_both_ways(struct guest *guest, const struct bench_task *task) {
    const struct run_plan *plan = &task->plan;
    const struct trace *trace = task->trace;
    bool skips_the_audit = plan->entry && is_trusted(plan->entry->manager) && !task->is_audited;
    struct run_settings whole = {.flags = (skips_the_audit ? LAB_TRUST : 0) |
                                          (plan->entry ? LAB_MAPPED : 0) |
                                          (task->has_caches ? LAB_CACHE : 0),
                                 .request = request_for(task, guest->error)};
    struct run_settings direct = {.flags = LAB_DIRECT, .request = whole.request};
    /* A heap calls alloc_pages() itself. */
    struct cost cost = measure(guest, manager_of(task), trace,
                               trace->has_bytes && plan->entry ? whole : direct, NULL);
    json_t *result =
        json_pack("{so so sI sb sf sf sf sI sI sI}", "manager", json_text(plan->name), "workload",
                  json_text(trace->name), "pages", (json_int_t)trace->pages, "generated",
                  task->workload != NULL, "pair", cost.alloc + cost.free, "alloc", cost.alloc,
                  "free", cost.free, "worst", (json_int_t)cost.worst, "failed",
                  (json_int_t)cost.failed, "peak_pages", (json_int_t)cost.peak_pages);
    if (*cost.error) {
        char *error = format("%s: %s", trace->name, cost.error);
        json_object_set_new(result, "error", json_string(printable(error, false)));
    } else if (plan->entry && !trace->has_bytes) {
        struct cost guarded = measure(guest, manager_of(task), trace, whole, NULL);
        set_if_known(result, "guarded_pair", guarded.alloc + guarded.free);
    }
    if (task->workload)
        add_comparisons(result, task, cost.alloc + cost.free);
    if (trace->pages == standard_pages[0] || !task->workload)
        set_if_known(
            result, trace->has_bytes ? "target" : "guarded_target",
            whole_call_target(plan->name, trace->name, task->has_caches, task->is_audited));
    if (strcmp(plan->name, "first_fit_tree") == 0 && is_a_page_recording(trace->name))
        set_if_known(result, "target", FIRST_FIT_TREE_ON_RECORDINGS);
    if (strcmp(plan->name, "buddy_huge") == 0 && is_a_page_recording(trace->name))
        set_if_known(result, "target", BUDDY_HUGE_ON_RECORDINGS);
    return result;
}

json_t *run_bench_task(const struct bench_task *task, struct error *error) {
    struct guest guest = counting_guest(task->plan.submission ? task->plan.submission->kernel
                                                              : server_kernel(task->has_caches),
                                        error);
    json_t *result = task->skips_a_list && walks_a_list(&guest, task)
                         ? json_pack("{sb}", "skipped", true)
                         : measure_both_ways(&guest, task);
    guest_stop(&guest);
    return result;
}
