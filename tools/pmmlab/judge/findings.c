/* Groups failures by cause, and writes each cause up once, with its shortest reproducer. */
#include "judge/findings.h"

#include "judge/changes.h"
#include "judge/diagnosis.h"
#include "os/base.h"
#include "os/user_text.h"

struct finding {
    const char *kind;
    char *cause; /* in the end, the findings with the same string are taken for one bug */
    size_t points, op_count, order;
    json_t *items, *json;
};

static bool is_a_huge_request(const struct trace *trace, size_t op) {
    return op < trace->op_count &&
           trace->ops[op].size > DEFAULT_FRAMES * (trace->has_bytes ? (uint64_t)PGSIZE : 1);
}

/* A damaged list shows in many ways, so most kinds of fault in one call count as the same. */
static char *cause_of(const struct diagnosis *diagnosis, const struct trace *trace) {
    static const char *const distinct[] = {"placement",  "capacity",  "top-order",
                                           "descriptor", "self-link", "misaligned",
                                           "leak",       "waste",     "no-large-sizes"};
    const char *kind = "";
    for (size_t i = 0; i < LENGTH(distinct); i++)
        kind = strcmp(diagnosis->kind, distinct[i]) == 0 ? distinct[i] : kind;
    if (diagnosis->line.file)
        return format("%s:%zu", diagnosis->line.file, diagnosis->line.number);
    return format("%s, %s, %s", diagnosis->call, kind,
                  is_a_huge_request(trace, diagnosis->culprit.op) ? "huge" : "");
}

static void write_culprit(FILE *file, const struct diagnosis *diagnosis, struct failure failure) {
    struct culprit culprit = diagnosis->culprit;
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

static json_t *write_up(struct machine *machine, const struct diagnosis *diagnosis,
                        struct failure failure) {
    struct text text;
    fprintf(text_open(&text), "%s\n", diagnosis->headline);
    char *quoted = diagnosis->line.file ? quote_line(diagnosis->line) : NULL;
    if (quoted && !strstr(failure.explanation, quoted))
        fprintf(text.file, _("Look at %s\n"), quoted);
    write_culprit(text.file, diagnosis, failure);
    fputs(failure.explanation, text.file);
    struct changes changes = failure.verdict->lost_the_machine || failure.trace->has_bytes
                                 ? (struct changes){0}
                                 : changes_made_by(machine, failure.trace, diagnosis->culprit.op);
    if (changes.count)
        fprintf(text.file, _("What that call of %s() changed:\n"), diagnosis->call);
    write_changes(text.file, &changes);
    changes_destroy(&changes);
    char *clean = printable(text_close(&text), true);
    json_t *json = json_string(clean);
    free(clean);
    free(text.string);
    free(quoted);
    return json;
}

static json_t *finding_as_json(struct machine *machine, const struct diagnosis *diagnosis,
                               struct failure failure, json_t *items) {
    struct source_line line = diagnosis->line;
    const char *file = line.file             ? line.file
                       : machine->submission ? machine->submission->file
                                             : NULL;
    char *statement = line.file ? statement_on(line) : NULL;
    json_t *finding = json_pack(
        "{ss ss sI so so so sO so}", "kind", diagnosis->kind, "call", diagnosis->call, "step",
        (json_int_t)(diagnosis->culprit.op == AT_START ? 0 : diagnosis->culprit.op + 1), "file",
        file ? json_text(file) : json_null(), "line",
        line.file ? json_integer((json_int_t)line.number) : json_null(), "text",
        write_up(machine, diagnosis, failure), "items", items, "reproducer",
        json_text(failure.reproducer));
    if (statement)
        json_object_set_new(finding, "statement", json_text(statement));
    free(statement);
    return finding;
}

/* Takes over the string. */
static struct finding *finding_for(struct findings *findings, const char *kind, char *cause) {
    for (size_t i = 0; i < findings->count; i++) {
        if (strcmp(findings->all[i].kind, kind) == 0 &&
            strcmp(findings->all[i].cause, cause) == 0) {
            free(cause);
            return &findings->all[i];
        }
    }
    struct finding finding = {
        .kind = kind, .cause = cause, .order = findings->count, .items = json_array()};
    PUSH(findings->all, findings->count, finding);
    return &findings->all[findings->count - 1];
}

void findings_charge(struct findings *findings, size_t number, const char *item, size_t points) {
    json_array_append_new(findings->all[number].items, json_string(item));
    findings->all[number].points += points;
}

size_t findings_add(struct findings *findings, struct machine *machine, struct failure failure) {
    struct diagnosis diagnosis = diagnose(machine, failure.trace, failure.verdict);
    struct finding *finding =
        finding_for(findings, diagnosis.kind, cause_of(&diagnosis, failure.trace));
    if (!finding->json || failure.trace->op_count < finding->op_count) {
        json_decref(finding->json);
        finding->json = finding_as_json(machine, &diagnosis, failure, finding->items);
        finding->op_count = failure.trace->op_count;
    }
    free(diagnosis.headline);
    return finding->order;
}

static int costliest_first(const void *a, const void *b) {
    const struct finding *left = a, *right = b;
    if (left->points != right->points)
        return left->points > right->points ? -1 : 1;
    return left->order < right->order ? -1 : 1;
}

static void sort(struct findings *findings) {
    if (findings->count)
        qsort(findings->all, findings->count, sizeof(*findings->all), costliest_first);
}

/* Of the findings with one cause, the costliest speaks for all. */
static void fold(struct findings *findings) {
    for (struct finding *later = findings->all; later < findings->all + findings->count; later++) {
        struct finding *first = findings->all;
        while (strcmp(first->cause, later->cause) != 0)
            first++;
        if (first == later)
            continue;
        json_array_extend(first->items, later->items);
        first->points += later->points;
        json_decref(later->json);
        later->json = NULL;
    }
}

json_t *findings_finish(struct findings *findings) {
    sort(findings);
    fold(findings);
    sort(findings);
    json_t *array = json_array();
    for (size_t i = 0; i < findings->count; i++) {
        if (findings->all[i].json)
            json_array_append_new(array, findings->all[i].json);
        json_decref(findings->all[i].items);
        free(findings->all[i].cause);
    }
    free(findings->all);
    return array;
}
