/* pmmlab link: builds a kernel around a student's file. */
#include "commands/commands.h"

static enum status link_kernel(void) {
    if (!option("output"))
        die(_("link needs -o KERNEL"));
    struct submission submission = OR_DIE(
        submission_require(operands[0], chosen_build(option("debug") ? TO_DEBUG : TO_RUN), error));
    fputs(submission.entries.advice ? submission.entries.advice : "", stderr);
    fputs(submission.advice ? submission.advice : "", stderr);
    OR_DIE(submission_save_kernel(&submission, option("output"), error));
    return STATUS_DONE;
}

const struct command link_command = {
    .name = "link",
    .operands = "FILE.c|DIR",
    .summary = "build a kernel around a student's manager or heap",
    .details =
        "Builds the kernel that make qemu, make monitor and make debug boot for a SUBMISSION.\n"
        "It runs the file's own check.",
    .fewest_operands = 1,
    .most_operands = 1,
    .options = (const struct option_spec[]){{"output", "KERNEL", "where to write it"},
                                            {"debug", NULL, "do not optimise it"},
                                            POLICY_OPTION,
                                            BUILD_OPTIONS,
                                            {0}},
    .run = link_kernel,
};
