/* Puts a fault into words and a picture. */
#include "judge/explain.h"

#include "judge/diagnosis.h"
#include "os/base.h"
#include "os/files.h"
#include "os/user_text.h"
#include "view/map.h"

enum { PICTURE_WIDTH = 60, PRINTED_BYTES_SHOWN = 300 };

static const char *rule_broken(enum fault_kind kind, enum policy policy) {
    /* NOLINTBEGIN(bugprone-suspicious-missing-comma): long sentences are split */
    static const char *const rules[] = {
        [FAULT_CRASH] =
            N_("Every call must return. It must not trap, fail an assertion or loop for ever."),
        [FAULT_OUTSIDE] =
            N_("A block must lie wholly within the ranges that were given to init_memmap."),
        [FAULT_OVERLAP] = N_("A page must not be handed out while it is still allocated."),
        [FAULT_SPOILED] = N_("A manager must not write to a page that it has handed out, or that "
                             "it was never given."),
        [FAULT_DESCRIPTOR] = N_("Only the owner of an allocated page may change the `ref` in its "
                                "descriptor (its struct Page)."),
        [FAULT_RESERVED_DESCRIPTOR] = N_("A manager must not change the descriptor (the struct "
                                         "Page) of a page outside its ranges."),
        [FAULT_REFUSED] = N_("A request may fail only when no free block is large enough. Free "
                             "neighbours count as one block."),
        [FAULT_COUNT] =
            N_("nr_free_pages() must return the number of pages that can still be allocated."),
        [FAULT_CAPACITY] = N_("Every page that init_memmap was given must be usable. Of 12 pages, "
                              "for example, all 12 must be, and not only 8."),
        [FAULT_TOP_ORDER] =
            N_("A buddy system must make blocks of 1,024 pages (order 10) where memory allows."),
    };
    static const char *const heap_rules[FAULT_KINDS] = {
        [FAULT_OUTSIDE] = N_("An object must lie wholly within pages that the heap holds."),
        [FAULT_OVERLAP] =
            N_("No byte may belong to two live objects. An object is live until it is freed."),
        [FAULT_SPOILED] = N_("An object must keep its contents until it is freed. calloc must "
                             "clear its object, and realloc must copy the old one."),
        [FAULT_REFUSED] =
            N_("A request of up to 2,048 bytes may fail only when pages have run out."),
        [FAULT_MISALIGNED] = N_("Every object must start at a multiple of 8."),
        [FAULT_LEAK] = N_("When the same work is repeated, the heap must stop growing."),
        [FAULT_WASTE] =
            N_("Small objects must share pages, and may take at most three times their size."),
        [FAULT_NO_LARGE_SIZES] = N_("A request above 2,048 bytes must be served too."),
    };
    /* NOLINTEND(bugprone-suspicious-missing-comma) */
    if (policy == POLICY_HEAP && heap_rules[kind])
        return _(heap_rules[kind]);
    return kind == FAULT_PLACEMENT ? policy_rule(policy) : _(rules[kind]);
}

static void write_quoted(FILE *file, const char *label, struct source_line line) {
    char *quoted = line.file ? quote_line(line) : NULL;
    if (quoted)
        fprintf(file, "%s %s\n", label, quoted);
    free(quoted);
}

static void write_crash_details(FILE *file, const struct machine *machine,
                                const struct outcome *outcome) {
    if (outcome->failure_kind == FAILURE_LOOP)
        write_quoted(file, _("It was in the loop at"),
                     line_of_loop(machine->submission, outcome->seen));
    else if (outcome->failure_pc)
        write_quoted(file, _("It stopped at"), line_of_failure(machine->submission, outcome));
    size_t length = strlen(outcome->output);
    if (length)
        fprintf(file, _("It printed: %.*s%s"), PRINTED_BYTES_SHOWN, outcome->output,
                length > PRINTED_BYTES_SHOWN          ? "...\n"
                : outcome->output[length - 1] == '\n' ? ""
                                                      : "\n");
}

static void write_misuse(FILE *file, const struct machine *machine, const struct trace *trace,
                         const struct misuse *misuse) {
    struct source_line line =
        misuse->kind ? line_of_place(machine->submission, &misuse->place) : (struct source_line){0};
    if (!line.file)
        return;
    const char *name = file_name(line.file), *words = misuse_in_words(misuse->kind);
    if (misuse->op < trace->op_count)
        fprintf(file, _("In operation %zu, %s:%zu %s.\n"), (size_t)misuse->op + 1, name,
                line.number, words);
    else
        fprintf(file, _("In init_memmap(), %s:%zu %s.\n"), name, line.number, words);
}

static void write_row_label(FILE *file, const char *label) {
    enum { LABEL_WIDTH = 9 };
    fprintf(file, "  %s%*s", label, (int)(LABEL_WIDTH - display_width(label)), "");
}

static void write_picture(FILE *file, const struct trace *trace, const struct verdict *verdict) {
    const struct fault *fault = &verdict->fault;
    size_t first = trace_extent(trace).first;
    first = first < PICTURE_WIDTH / 4 ? 0 : first;
    struct map map = map_of(verdict->before.owner, (struct frame_range){first, trace->span - first},
                            PICTURE_WIDTH);
    write_row_label(file, _("memory"));
    map_draw(&map, trace, false, file);
    fprintf(file, _("  frames %zu-%zu\n"), first, trace->span - 1);
    const struct frame_range marks[] = {fault->expected, fault->actual};
    for (size_t i = 0; i < LENGTH(marks); i++) {
        if (marks[i].count == 0)
            continue;
        write_row_label(file, i ? _("actual") : _("expected"));
        map_underline(&map, marks[i], file);
        fprintf(file, _(" frame %zu\n"), marks[i].first);
    }
    if (fault->expected.count && !fault->actual.count) {
        write_row_label(file, _("actual"));
        fputs("NULL\n", file);
    }
    map_destroy(&map);
}

static char *close_printable(struct text *text) {
    char *raw = text_close(text), *clean = printable(raw, true);
    free(raw);
    return clean;
}

char *explain(const struct machine *machine, const struct trace *trace,
              const struct verdict *verdict) {
    const struct fault *fault = &verdict->fault;
    struct text text;
    FILE *file = text_open(&text);
    fprintf(file, _("Rule: %s\n"), rule_broken(fault->kind, machine->rules.policy));
    if (fault->op == AT_START)
        fprintf(file, _("In init() and init_memmap(): %s.\n"), fault->detail);
    else if (fault->op >= trace->op_count)
        fprintf(file, _("At the end: %s.\n"), fault->detail);
    else
        fprintf(file, _("At operation %zu, %s: %s.\n"), fault->op + 1,
                op_text(trace, &trace->ops[fault->op]), fault->detail);
    if (fault->kind == FAULT_CRASH && verdict->outcome.failure_kind == FAILURE_LOOP)
        fprintf(file, _("The limit for one call on this arena is %u million instructions.\n"),
                verdict->allowance);
    if (fault->kind == FAULT_CRASH)
        write_crash_details(file, machine, &verdict->outcome);
    const struct observations *seen = verdict->outcome.seen;
    bool linked_itself = seen->self_link.kind && !(machine->request.flags & SKIP_SELF_LINKS);
    write_misuse(file, machine, trace, linked_itself ? &seen->self_link : &seen->other_misuse);
    if (verdict->flags & LAB_BY_CALLOC)
        fputs(_("Here each kmalloc of the trace is a call of calloc.\n"), file);
    if (verdict->flags & LAB_BY_REALLOC)
        fputs(_("Here a kmalloc and the kfree just after it are one call of realloc.\n"), file);
    if (!trace->has_bytes)
        write_picture(file, trace, verdict);
    return close_printable(&text);
}

char *explain_crash(const struct machine *machine, const struct outcome *outcome) {
    struct text text;
    fprintf(text_open(&text), "%s\n", outcome->failure);
    write_crash_details(text.file, machine, outcome);
    return close_printable(&text);
}
