/* pmmlab gen: prints a generated workload. */
#include "commands/commands.h"

#include <inttypes.h>

#include "words.h"

static const struct workload *require_workload(const char *name) {
    const struct workload *found = find_workload(name);
    if (!found)
        die("unknown kind '%s'; see pmmlab gen --help", name);
    return found;
}

static enum lifetime chosen_lifetime(void) {
    for (enum lifetime lifetime = LIFETIME_RANDOM; lifetime < LIFETIME_COUNT; lifetime++)
        if (!option("lifetime") || names_match(option("lifetime"), lifetime_names[lifetime]))
            return lifetime;
    die("unknown lifetime '%s'; the lifetimes are: random fifo skewed", option("lifetime"));
}

static enum status gen(void) {
    enum { MOST_PAGES = MOST_OPERATIONS / 4 };
    const struct workload *workload = require_workload(operands[0]);
    struct workload_settings settings = DEFAULT_WORKLOAD_SETTINGS;
    settings.seed = number_option("seed", settings.seed, 0, UINT64_MAX);
    settings.pages = number_option("pages", settings.pages, 1, MOST_PAGES);
    settings.load_percent = number_option("load", settings.load_percent, 1, 100);
    settings.rounds = number_option("rounds", 0, 1, MOST_OPERATIONS / 2 - settings.pages - 4096);
    settings.lifetime = chosen_lifetime();
    refuse_if_too_long(workload, settings);
    struct trace trace = generate(workload, settings);
    write_chosen_output(&trace, format("# %s: %s. Seed %" PRIu64 ".\n", workload->name,
                                       workload->summary, settings.seed));
    return STATUS_DONE;
}

const struct command gen_command = {
    .name = "gen",
    .operands = "KIND",
    .summary = "generate a seeded workload",
    .details = "Prints a trace that fills memory to the load; then each round frees one block and\n"
               "allocates another. The kinds, with the benchmark's marked *:\n\n"
               "  single*   1 page            narrow    28 to 36 pages\n"
               "  mixed*    1 to 16 pages     pow2      1, 2, 4... 128 pages\n"
               "  wide*     1 to 256 pages    bimodal   1 to 4, and one in ten 96 to 160\n"
               "  kmalloc*  4,096 objects of 8 to 2,048 bytes\n"
               "  holes*    requests that pass thousands of small holes (no load or lifetime)\n"
               "  drain*    every page singly, freed at random (no load, lifetime or rounds)\n"
               "  churn, churn-sizes, churn-batch, churn-pinned\n"
               "            long runs that age memory, for buddy_huge (no lifetime)",
    .fewest_operands = 1,
    .most_operands = 1,
    .options =
        (const struct option_spec[]){
            {"seed", "N", "1 by default"},
            {"pages", "N", "the arena; 32768 by default"},
            {"load", "PERCENT", "how much of it is live; 50 by default"},
            {"rounds", "N", "20000 by default"},
            {"lifetime", "NAME", "random, fifo (the oldest goes) or skewed (most die young)"},
            OUTPUT_OPTION,
            {0}},
    .run = gen,
};
