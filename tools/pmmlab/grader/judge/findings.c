/* Groups failures by cause, and writes each cause up once, with its shortest reproducer. */
#include "grader/judge/findings.h"

#include <inttypes.h>

static bool is_a_huge_request(const struct trace *trace, size_t op) {
    return op < trace->op_count &&
           trace->ops[op].size > DEFAULT_FRAMES * (trace->has_bytes ? (uint64_t)PGSIZE : 1);
}

/* A damaged list shows in many ways, so most kinds of fault in one call count as the same. */
static char *cause_of(const struct diagnosis *diagnosis, struct failure failure) {
    uint32_t assertion = diagnosis->culprit.damage ? 0 : symptom_of(failure.verdict).assertion;
    if (diagnosis->line.file)
        return format("%s:%zu", diagnosis->line.file, diagnosis->line.number);
    return format("%s, %u, %s, %s", diagnosis->call, assertion,
                  diagnosis->words.is_a_bug_of_its_own ? diagnosis->words.kind : "",
                  is_a_huge_request(failure.trace, diagnosis->culprit.op) ? "huge" : "");
}

static void write_culprit(FILE *file, struct culprit culprit, struct failure failure) {
    if (culprit.op == failure.verdict->fault.op)
        return;
    if (culprit.op == AT_START)
        fputs(_("It goes wrong in init_memmap(). "), file);
    else
        fprintf(file, _("It goes wrong in operation %zu, %s. "), culprit.op + 1,
                op_text(failure.trace, &failure.trace->ops[culprit.op]));
    if (culprit.damage == DAMAGE_NOT_MERGED || culprit.damage == DAMAGE_LOST)
        fprintf(file, _("After that, the free block of %zu at frame %zu cannot be allocated. "),
                culprit.frames.count, culprit.frames.first);
    fputs(_("The fault shows later:\n"), file);
}

static char *details_of(struct machine *machine, const struct diagnosis *diagnosis,
                        struct failure failure) {
    struct text text;
    FILE *file = text_open(&text);
    bool was_quoted = is_the_same_line(diagnosis->line, where_it_stopped(machine, failure.verdict));
    if (diagnosis->line.file && !was_quoted)
        write_quoted(file, _("Look at"), diagnosis->line);
    if (diagnosis->words.usual_cause)
        fprintf(file, "%s\n", _(diagnosis->words.usual_cause));
    write_culprit(file, diagnosis->culprit, failure);
    fputs(failure.explanation, file);
    if (!failure.verdict->lost_the_machine) {
        struct changes changes = changes_made_by(machine, failure.trace, diagnosis->culprit.op,
                                                 failure.verdict->options);
        if (count_of(changes.all))
            fprintf(file, _("What that call of %s() changed:\n"), diagnosis->call);
        write_changes(file, &changes);
    }
    return text_close_printable(&text);
}

static struct finding write_up(struct machine *machine, const struct diagnosis *diagnosis,
                               struct failure failure) {
    struct source_line line = diagnosis->line;
    const struct submission *submission = machine->subject.submission;
    return (struct finding){
        .kind = diagnosis->words.kind,
        .call = diagnosis->call,
        .in_general =
            format(is_a_huge_request(failure.trace, diagnosis->culprit.op)
                       ? _("%s() %s, but only for a size that no memory has.")
                       : _("%s() %s."),
                   diagnosis->role ? diagnosis->role : diagnosis->call, _(diagnosis->words.deed)),
        .usual_cause = diagnosis->words.usual_cause ? _(diagnosis->words.usual_cause) : NULL,
        .cause = cause_of(diagnosis, failure),
        .headline =
            is_a_huge_request(failure.trace, diagnosis->culprit.op)
                ? format(_("%s() %s, when it is asked for %" PRIu64 "."), diagnosis->call,
                         _(diagnosis->words.deed), failure.trace->ops[diagnosis->culprit.op].size)
                : headline_of(diagnosis),
        .details = details_of(machine, diagnosis, failure),
        .file = line.file    ? shown_path_of(submission, line.file)
                : submission ? submission->file
                             : NULL,
        .statement = line.file ? statement_on(line) : NULL,
        .line = line.file ? line.number : 0,
        .reproducer = failure.reproducer,
        .step = diagnosis->culprit.op == AT_START ? 0 : diagnosis->culprit.op + 1};
}

size_t findings_add(struct findings *findings, struct machine *machine, struct failure failure) {
    struct diagnosis diagnosis =
        machine->subject.exercise->diagnose(machine, failure.trace, failure.verdict);
    char *cause = cause_of(&diagnosis, failure);
    size_t i = 0;
    while (i < count_of(findings->all) &&
           (strcmp(findings->all[i].kind, diagnosis.words.kind) != 0 ||
            strcmp(findings->all[i].cause, cause) != 0))
        i++;
    if (i == count_of(findings->all)) {
        PUSH(findings->reproducers, trace_new(""));
        PUSH(findings->all, (struct finding){0});
    }
    if (!findings->all[i].kind || failure.trace->op_count < findings->reproducers[i].op_count) {
        unsigned harm = findings->all[i].harm;
        findings->all[i] = write_up(machine, &diagnosis, failure);
        findings->all[i].harm = harm;
        trace_destroy(&findings->reproducers[i]);
        findings->reproducers[i] = trace_copy(failure.trace);
    }
    return i + 1;
}
