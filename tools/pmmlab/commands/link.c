/* pmmlab link: builds a kernel around a student's file. */
#include "commands/commands.h"

#include "commands/choices.h"
#include "submission/submission.h"

static enum status link_kernel(void) {
    if (!option("output"))
        die(_("link needs -o KERNEL"));
    struct submission submission =
        submission_require(operands[0], chosen_build(option("debug") ? TO_DEBUG : TO_RUN), OR_DIE);
    if (submission.policy == POLICY_HEAP)
        die(_("%s is a heap, and a boot runs only a page manager; try pmmlab replay --submission"),
            operands[0]);
    fputs(submission.advice ? submission.advice : "", stderr);
    submission_save_kernel(&submission, option("output"), OR_DIE);
    return STATUS_DONE;
}

const struct command link_command = {
    .name = "link",
    .operands = "FILE.c|DIR",
    .summary = "build a kernel around a student's manager",
    .details = "Builds the kernel that make qemu SUBMISSION=... and make debug boot. It runs the\n"
               "manager's own check().",
    .fewest_operands = 1,
    .most_operands = 1,
    .options = (const struct option_spec[]){{"output", "KERNEL", "where to write it"},
                                            {"debug", NULL, "do not optimise it"},
                                            POLICY_OPTION,
                                            BUILD_OPTIONS,
                                            {0}},
    .run = link_kernel,
};
