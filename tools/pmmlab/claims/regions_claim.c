/* Sets buddy_huge beside a plain buddy, on workloads that age memory and on the recordings. */
#include "claims/claims.h"

#include "run/plan.h"
#include "run/workloads.h"

static const char *const loads[] = {"churn",      "churn-sizes", "churn-batch",   "churn-pinned",
                                    "linux-long", "linux-boot",  "linux-compile", "linux-files",
                                    "linux-net",  "linux-thp",   "user-malloc"};

static json_t *run_of(const char *manager, const struct trace *trace, struct error *error) {
    const struct manager_entry *entry = find_manager(manager);
    if (!entry) {
        set_error(error, "the claims need the manager %s", manager);
        return json_object();
    }
    struct run_plan plan = plan_for_manager(entry);
    return run_as_planned(&plan, trace, NO_AUDIENCE, false, error).figures;
}

void write_regions_claim(FILE *page, struct error *error) {
    fputs("\n## A buddy that fills regions in order keeps 2 MiB frames whole\n\n"
          "This claim is ours. Each cell gives `buddy_fast` and then `buddy_huge`, from one run "
          "each. "
          "[Performance](performance.md#keeping-2-mib-frames-whole) defines the measures.\n\n"
          "| workload | whole | to move | pinned regions | gain in whole |\n| --- | --: | --: | "
          "--: | --- |\n",
          page);
    size_t recordings = 0, small_gains = 0;
    for (size_t i = 0; i < LENGTH(loads) && !error->message; i++) {
        const struct workload *workload = find_workload(loads[i]);
        struct trace trace = workload
                                 ? generate(workload, DEFAULT_WORKLOAD_SETTINGS)
                                 : trace_load_shipped(loads[i], (struct read_options){0}, error);
        json_t *plain = run_of("buddy_fast", &trace, error),
               *huge = run_of("buddy_huge", &trace, error);
        double before = 100 * json_number_at(plain, "huge_share"),
               after = 100 * json_number_at(huge, "huge_share");
        bool is_small = after - before <= 5;
        fprintf(page, "| %s | %.1f%%; %.1f%% | %.0f; %.0f | %.1f; %.1f | %s |\n", loads[i], before,
                after, json_number_at(plain, "huge_moves"), json_number_at(huge, "huge_moves"),
                json_number_at(plain, "pinned_regions"), json_number_at(huge, "pinned_regions"),
                is_small ? "5 points or less" : "**more than 5 points**");
        recordings += !workload;
        small_gains += !workload && is_small;
        json_decref(plain);
        json_decref(huge);
        trace_destroy(&trace);
    }
    fprintf(page,
            "\nOn %zu of the %zu real recordings, the share that is whole gains 5 points or less. "
            "Only linux-long says which of its pages are pinned.\n",
            small_gains, recordings);
}
