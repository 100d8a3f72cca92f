/* pmmlab claims: tests what the textbooks say. */
#include "commands/commands.h"

#include "claims/claims.h"

static enum status claims(void) {
    size_t seeds = number_option("seeds", 10, 1, 1000);
    OR_DIE(qemu_is_installed(error));
    char *page = OR_DIE(judge_claims(OR_DIE(take_samples(seeds, error)), seeds, error));
    OR_DIE(write_output(option("output") ? option("output") : "-", page, strlen(page), error));
    return STATUS_DONE;
}

const struct command claims_command = {
    .name = "claims",
    .operands = "",
    .summary = "test what the textbooks say about the fits",
    .details =
        "Measures the fits on the shipped recordings and on generated workloads, and prints\n"
        "the verdicts as Markdown.",
    .options = (const struct option_spec[]){{"seeds", "N",
                                             "workloads of each kind and lifetime; 10 by default"},
                                            OUTPUT_OPTION,
                                            JOBS_OPTION,
                                            {0}},
    .run = claims,
};
