/* pmmlab import: prints any recording as a clean trace. */
#include "commands/commands.h"

static enum status import(void) {
    write_chosen_output(chosen_traces(), "");
    return STATUS_DONE;
}

const struct command import_command = {
    .name = "import",
    .operands = "FILE",
    .summary = "turn a recording into a clean trace",
    .details = "Reads ftrace, trace-cmd or perf text, a CS:APP .rep file, the output of OSTEP's\n"
               "malloc.py or a trace, and prints a clean trace. What was dropped goes to stderr.\n"
               "The other commands read all of these directly too.",
    .fewest_operands = 1,
    .most_operands = 1,
    .options = (const struct option_spec[]){PAGES_OPTION, OUTPUT_OPTION, {0}},
    .run = import,
};
