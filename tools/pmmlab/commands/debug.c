/* pmmlab debug: runs a trace under GDB, which stops in the call that goes wrong. */
#include "commands/commands.h"

#include "grader/judge/findings.h"

/* Says what it found. The settings repeat the run, and stop in the call that goes wrong. */
static struct run_settings settings_to_stop_in_it(const struct run_plan *plan,
                                                  const struct trace *trace) {
    struct machine machine = OR_DIE(machine_for(plan, error));
    const char *objection = objection_to_judging(&machine, trace);
    if (objection)
        die("%s: %s", trace->name, objection);
    struct verdict verdict = examine_as_replayed(&machine, trace);
    die_if_failed();
    size_t op = trace->has_bytes ? 0 : AT_START; /* a heap need not have an init */

    if (verdict.fault.kind) {
        struct diagnosis diagnosis = machine.subject.exercise->diagnose(&machine, trace, &verdict);
        op = diagnosis.culprit.op;
        puts(headline_of(&diagnosis));
    } else {
        puts(_("Nothing goes wrong on this trace."));
    }
    if (op == AT_START)
        puts(trace->has_bytes ? _("GDB will stop in the heap's first call.")
                              : _("GDB will stop in init_memmap()."));
    else
        printf(_("GDB will stop in operation %zu, %s.\n"), op + 1,
               printable(op_text(trace, &trace->ops[op]), false));
    struct run_settings settings = {.flags =
                                        machine.subject.exercise->flags | verdict.options.watch,
                                    .request = {.flags = STOP_FOR_GDB | KEEP_OUTPUT | machine.needs,
                                                .recorded_op = op == AT_START ? IN_INIT : op}};
    machine_stop(&machine);
    return settings;
}

static enum status debug(void) {
    if (!option("submission") || !option("output"))
        die(_("debug needs --submission FILE.c and -o KERNEL"));
    const struct trace *trace = chosen_traces();
    char *port = format("%u", (unsigned)number_option("port", 1234, 1, 65535));
    struct run_plan plan =
        OR_DIE(plan_for_submission(option("submission"), chosen_build(TO_JUDGE), error));

    OR_DIE(output_is_no_input(error));
    struct run_settings settings = settings_to_stop_in_it(&plan, trace);
    struct submission plain =
        OR_DIE(submission_require(option("submission"), chosen_build(TO_DEBUG), error));
    OR_DIE(submission_save_kernel(&plain, option("output"), error));

    printf(_("QEMU is waiting for GDB on port %s: run make gdb. Ctrl-C quits.\n"), port);
    fflush(stdout);
    struct guest guest = {.setup = {.kernel = plain.kernel, .gdb_port = port},
                          .error = &commands_error};
    struct outcome outcome = guest_run(&guest, "", trace, settings);
    die_if_failed();
    list_printed(trace, printed_in(trace, &outcome), 0);
    if (!qemu_has_ended(&guest.qemu))
        puts(*outcome.failure ? printable(outcome.failure, false) : _("The trace has ended."));
    guest_stop(&guest);
    return STATUS_DONE;
}

const struct command debug_command = {
    .name = "debug",
    .operands = "TRACE",
    .summary = "run a student's manager or heap on a trace, under GDB",
    .details = "This is what make debug SUBMISSION=... TRACE=... runs. It finds the call that goes "
               "wrong,\n"
               "builds the file without optimisation, and waits for make gdb.",
    .fewest_operands = 1,
    .most_operands = 1,
    .options = (const struct option_spec[]){SUBMISSION_OPTION,
                                            POLICY_OPTION,
                                            BUILD_OPTIONS,
                                            {"output", "KERNEL",
                                             "where to write the kernel, for GDB to read"},
                                            {"port", "N", "where GDB connects; 1234 by default"},
                                            {0}},
    .run = debug,
};
