/* Runs tools/contention, and prints what it counted. */
#include "bench/bench.h"

const char *const contention_workloads[] = {
    "own",        "burst",          "neighbour",     "burst-aged", "burst-large",
    "no-sharing", "shared-counter", "false-sharing", NULL};

void add_contention(json_t *result, struct contention_run run, struct error *error) {
    char *program = shipped_path("build/contention/count");
    if (!program_exists(program))
        set_error(error, "%s is missing; make builds it if the compiler has -fsanitize=thread",
                  program);
    struct command_line line = {0};
    ADD_WORDS(&line, program, run.manager, run.workload, format("%zu", run.harts),
              format("%zu", run.frames), run.uses_slub ? "slub" : "", run.has_caches ? "cache" : "",
              run.is_audited ? "audit" : "");
    struct program_result counted = run_bounded(line, "/", error);
    if (counted.limit)
        set_error(error,
                  "counting %s on %s went over the limit of %s; try its tree twin, or fewer harts",
                  run.manager, run.workload, counted.limit);
    if (!counted.succeeded)
        set_error(error, "counting %s on %s failed: %s", run.manager, run.workload, counted.output);
    char *rest;
    double transfers = strtod(counted.output, &rest), hottest = strtod(rest, NULL);
    json_object_update_new(result,
                           json_pack("{sI sb sf sf}", "harts", (json_int_t)run.harts, "cache",
                                     run.has_caches, "transfers", transfers, "hottest", hottest));
}

void print_contention_table(const json_t *results) {
    static const struct column columns[] = {
        {"manager", "manager", 0},     {"workload", "workload", 0}, {"harts", "harts", 0},
        {"transfers", "transfers", 2}, {"hottest", "hottest", 3},   {0}};
    print_table(columns, results);
    putchar('\n');
    print_wrapped(
        "transfers: how often a cache line moves between harts, for each allocation and free. "
        "hottest: the same for the busiest line alone, which limits how far more harts can help.");
}
