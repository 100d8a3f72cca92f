/* Fetches a call's changes from tools/guest/submission/changes.c, and prints them. */
#include "grader/judge/findings.h"

#include <inttypes.h>

enum { MOST_LINES_SHOWN = 14, REPEATS_SHOWN = 2 };

static bool is_a_list_call(const struct change *change) {
    return change->kind < CHANGE_REF;
}

struct changes changes_made_by(struct machine *machine, const struct trace *trace, size_t op,
                               struct run_options options) {
    options.observe |= RECORD_CHANGES;
    options.recorded_op = op == AT_START ? IN_INIT : op;
    struct verdict verdict = examine(machine, trace, limited_to(options, SHORT_LIMIT));
    size_t count = verdict.outcome.seen->change_count;
    struct changes changes = {
        duplicate(verdict.outcome.seen->changes, count, sizeof(struct change)), NULL,
        verdict.outcome.seen->flags_of_freed};
    uint64_t addresses[2 * MOST_CHANGES];
    for (size_t i = 0; i < count; i++) {
        addresses[2 * i] = changes.all[i].pc;
        addresses[2 * i + 1] = changes.all[i].caller;
    }
    changes.lines = count ? lines_at(machine->subject.submission, addresses, count) : NULL;
    for (size_t i = 0; i < count; i++)
        if (is_a_list_call(&changes.all[i]))
            changes.lines[i] = line_of_place(machine->subject.submission, &changes.all[i].place);
    return changes;
}

struct source_line line_that_changed(const struct changes *changes, size_t frame) {
    struct source_line line = {0};
    for (size_t i = 0; i < count_of(changes->all); i++) {
        const struct change *change = &changes->all[i];
        if (change->frame == (int64_t)frame &&
            (change->kind == CHANGE_REF || change->kind == CHANGE_FLAGS))
            line = changes->lines[i];
    }
    return line;
}

struct source_line line_that_wrote(const struct changes *changes, struct frame_range bytes) {
    for (size_t i = 0; i < count_of(changes->all); i++) {
        const struct change *change = &changes->all[i];
        size_t first = (size_t)(change->frame - NODE_IN_MEMORY);
        if ((change->kind == CHANGE_POINTER || change->kind == CHANGE_NUMBER) &&
            first < end_of(bytes) && bytes.first < first + (size_t)change->before)
            return changes->lines[i];
    }
    return (struct source_line){0};
}

static void write_node(FILE *file, int64_t node) {
    size_t byte = (size_t)node - NODE_IN_MEMORY;
    if (node == NODE_NULL || node == NODE_ELSEWHERE)
        fputs(node == NODE_NULL ? "NULL" : _("the list's head"), file);
    else if (node >= NODE_IN_MEMORY)
        fprintf(file, _("frame %zu + %zu"), (size_t)PPN(byte), byte % PGSIZE);
    else
        fprintf(file, _("frame %" PRId64), node);
}

static void write_list_call(FILE *file, const struct change *change) {
    static const char *const calls[] = {"list_add", "list_add_after", "list_add_before", "list_del",
                                        "list_del_init"};
    fprintf(file, "%s(", calls[change->kind]);
    if (starts_with(calls[change->kind], "list_add")) {
        write_node(file, change->before);
        fputs(", ", file);
    }
    write_node(file, change->frame);
    fputc(')', file);
}

static void write_store(FILE *file, const struct change *change) {
    static const char *const fields[] = {"ref", "flags", "property", "page_link.prev",
                                         "page_link.next"};
    fprintf(file, _("frame %" PRId64 ": "), change->frame);
    if (change->kind >= CHANGE_OTHER_FIELD) {
        fputs(_("another field changes"), file);
    } else if (change->kind >= CHANGE_PREV) {
        fprintf(file, "%s = ", fields[change->kind - CHANGE_REF]);
        write_node(file, change->after);
    } else {
        fprintf(file, "%s %" PRId64 " -> %" PRId64, fields[change->kind - CHANGE_REF],
                change->before, change->after);
    }
}

static void write_change_of_a_heap(FILE *file, const struct change *change) {
    if (change->kind >= CHANGE_TAKES_PAGES) {
        fprintf(file,
                change->kind == CHANGE_TAKES_PAGES ? _("takes frame %" PRId64)
                                                   : _("gives back frame %" PRId64),
                change->frame);
        if (change->after > 1)
            fprintf(file, _(", and the %" PRId64 " after it"), change->after - 1);
        return;
    }
    write_node(file, change->frame);
    fputs(": ", file);
    if (change->kind == CHANGE_NUMBER) {
        fprintf(file, _("writes %" PRId64), change->after);
    } else if (change->after == NODE_ELSEWHERE) {
        fputs(_("points to one of the file's variables"), file);
    } else {
        fputs(change->after >= NODE_IN_MEMORY ? _("points to ") : _("points to the descriptor of "),
              file);
        write_node(file, change->after);
    }
}

static void write_change(FILE *file, const struct change *change) {
    if (is_a_list_call(change))
        write_list_call(file, change);
    else if (change->kind > CHANGE_OTHER_FIELD)
        write_change_of_a_heap(file, change);
    else
        write_store(file, change);
}

/* How many of the changes before `end` are the same kind of change by the same line. */
static size_t repeats_of(const struct changes *changes, size_t index, size_t end) {
    size_t count = 0;
    for (size_t i = 0; i < end; i++)
        count += changes->all[i].kind == changes->all[index].kind &&
                 changes->lines[i].number == changes->lines[index].number;
    return count;
}

void write_changes(FILE *file, const struct changes *changes) {
    for (size_t i = 0, shown = 0; i < count_of(changes->all); i++) {
        size_t earlier = repeats_of(changes, i, i);
        if (earlier >= REPEATS_SHOWN)
            continue;
        if (shown++ == MOST_LINES_SHOWN) {
            fputs("  ...\n", file);
            return;
        }
        struct source_line line = changes->lines[i];
        if (line.file)
            fprintf(file, "  %s:%-4zu ", file_name(line.file), line.number);
        else if (changes->all[i].kind >= CHANGE_TAKES_PAGES) /* a last call becomes a jump */
            fputs(_("  as it returns: "), file);
        else
            fputs(_("  in a library function: "), file);
        write_change(file, &changes->all[i]);
        bool goes_on = earlier + 1 == REPEATS_SHOWN &&
                       repeats_of(changes, i, count_of(changes->all)) > REPEATS_SHOWN;
        fputs(goes_on ? _(", and so on\n") : "\n", file);
    }
}
