/* Puts a fault into words and a picture. */
#include "grader/judge/findings.h"

enum { PRINTED_BYTES_SHOWN = 300 };

static const char *rule_broken(const struct subject *subject, enum fault_kind kind) {
    if (kind == FAULT_CRASH)
        return _("Every call must return. It must not trap, fail an assertion or loop for ever.");
    return kind == FAULT_PLACEMENT ? policy_rule(subject->policy)
                                   : _(subject->exercise->faults[kind].rule);
}

void write_quoted(FILE *file, const char *label, struct source_line line) {
    char *quoted = line.file ? quote_line(line) : NULL;
    if (quoted)
        fprintf(file, "%s %s\n", label, quoted);
}

static struct source_line last_line_of(const struct machine *machine,
                                       const struct outcome *outcome) {
    const struct submission *submission = machine->subject.submission;
    if (outcome->failure_kind == FAILURE_LOOP)
        return line_of_loop(submission, outcome->seen);
    return outcome->failure_pc ? line_of_failure(submission, outcome) : (struct source_line){0};
}

struct source_line where_it_stopped(const struct machine *machine, const struct verdict *verdict) {
    return verdict->fault.kind == FAULT_CRASH ? last_line_of(machine, &verdict->outcome)
                                              : (struct source_line){0};
}

static void write_crash_details(FILE *file, const struct machine *machine,
                                const struct outcome *outcome) {
    write_quoted(file,
                 outcome->failure_kind == FAILURE_LOOP ? _("It was in the loop at")
                                                       : _("It stopped at"),
                 last_line_of(machine, outcome));
    size_t length = strlen(outcome->output), shown = utf8_cut(outcome->output, PRINTED_BYTES_SHOWN);
    if (length && !outcome->seen->printing_step_count) /* else it is shown step by step */
        fprintf(file, _("It printed: %.*s%s"), (int)shown, outcome->output,
                length > PRINTED_BYTES_SHOWN          ? "...\n"
                : outcome->output[length - 1] == '\n' ? ""
                                                      : "\n");
}

static void write_misuse(FILE *file, const struct machine *machine, const struct trace *trace,
                         const struct misuse *misuse) {
    struct source_line line = misuse->kind
                                  ? line_of_place(machine->subject.submission, &misuse->place)
                                  : (struct source_line){0};
    if (!line.file)
        return;
    const char *name = file_name(line.file), *words = _(words_for_misuse(misuse->kind).deed);
    if (misuse->op < trace->op_count)
        fprintf(file, _("In operation %zu, %s:%zu %s.\n"), (size_t)misuse->op + 1, name,
                line.number, words);
    else
        fprintf(file, _("In init_memmap(), %s:%zu %s.\n"), name, line.number, words);
}

char *explain(const struct machine *machine, const struct trace *trace,
              const struct verdict *verdict) {
    const struct fault *fault = &verdict->fault;
    struct text text;
    FILE *file = text_open(&text);
    fprintf(file, _("Rule: %s\n"), rule_broken(&machine->subject, fault->kind));
    if (fault->op == AT_START)
        fprintf(file, _("In init() and init_memmap(): %s.\n"), fault->detail);
    else if (fault->op >= trace->op_count)
        fprintf(file, _("At the end: %s.\n"), fault->detail);
    else
        fprintf(file, _("At operation %zu, %s: %s.\n"), fault->op + 1,
                op_text(trace, &trace->ops[fault->op]), fault->detail);
    if (fault->kind == FAULT_CRASH && verdict->outcome.failure_kind == FAILURE_LOOP)
        fprintf(file, _("The limit for one call on this arena is %u million instructions.\n"),
                verdict->allowance * (language == CHINESE ? 100 : 1)); /* it counts in 万 */
    if (fault->kind == FAULT_CRASH)
        write_crash_details(file, machine, &verdict->outcome);
    const struct observations *seen = verdict->outcome.seen;

    write_misuse(file, machine, trace,
                 has_linked_itself(verdict) ? &seen->self_link : &seen->other_misuse);
    machine->subject.exercise->illustrate(file, trace, verdict);
    return text_close_printable(&text);
}

char *explain_crash(const struct machine *machine, const struct outcome *outcome) {
    struct text text;
    fprintf(text_open(&text), "%s\n", outcome->failure);
    write_crash_details(text.file, machine, outcome);
    return text_close_printable(&text);
}
