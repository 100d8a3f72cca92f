/* Puts a fault into words and a picture. */
#include "grade/explain.h"

#include "grade/diagnosis.h"
#include "os/base.h"
#include "os/files.h"
#include "os/user_text.h"
#include "view/map.h"

enum { PICTURE_WIDTH = 60, PRINTED_BYTES_SHOWN = 300 };

static const char *rule_broken(enum fault_kind kind, enum policy policy) {
    static const char *const rules[] = {
        [FAULT_CRASH] = "Every call returns: no trap, failed assertion or endless loop.",
        [FAULT_OUTSIDE] = "A block lies wholly within the ranges given to init_memmap.",
        [FAULT_OVERLAP] = "A page is never handed out while it is still allocated.",
        [FAULT_SPOILED] =
            "A manager never writes to a page that it has handed out, or was never given.",
        [FAULT_DESCRIPTOR] = "A manager leaves the `ref` of an allocated page to its owner.",
        [FAULT_RESERVED_DESCRIPTOR] =
            "A manager never changes the descriptor of a page outside its ranges.",
        [FAULT_REFUSED] =
            "A request fails only when no free block is large enough, and free neighbours merge.",
        [FAULT_COUNT] = "nr_free_pages() is the number of pages that can still be allocated.",
        [FAULT_CAPACITY] =
            "Every page given to init_memmap can be allocated, not only the largest power of two.",
        [FAULT_TOP_ORDER] = "A buddy's blocks reach order 10 (1,024 pages) where memory allows.",
    };
    static const char *const heap_rules[FAULT_KINDS] = {
        [FAULT_OUTSIDE] = "An object lies wholly within pages that the heap holds.",
        [FAULT_OVERLAP] = "No byte belongs to two live objects.",
        [FAULT_SPOILED] = "A live object keeps its contents. calloc clears, and realloc copies.",
        [FAULT_REFUSED] = "A request of up to 2,048 bytes fails only when pages have run out.",
        [FAULT_MISALIGNED] = "Every object starts at a multiple of 8.",
        [FAULT_LEAK] = "When the same work is repeated, the heap stops growing.",
        [FAULT_WASTE] = "Small objects share pages, and take at most three times their size.",
        [FAULT_NO_LARGE_SIZES] = "A request above 2,048 bytes is served too.",
    };
    if (policy == POLICY_HEAP && heap_rules[kind])
        return heap_rules[kind];
    return kind == FAULT_PLACEMENT ? policy_rule(policy) : rules[kind];
}

static void write_quoted(FILE *file, const char *label, struct source_line line) {
    char *quoted = line.file ? quote_line(line) : NULL;
    if (quoted)
        fprintf(file, "%s %s\n", label, quoted);
    free(quoted);
}

static void write_crash_details(FILE *file, const struct tester *tester,
                                const struct outcome *outcome) {
    if (outcome->failure_kind == FAILURE_LOOP)
        write_quoted(file, "It was in the loop at",
                     line_of_loop(tester->submission, outcome->seen));
    else if (outcome->failure_pc)
        write_quoted(file, "It stopped at", line_of_failure(tester->submission, outcome));
    size_t length = strlen(outcome->output);
    if (length)
        fprintf(file, "It printed: %.*s%s", PRINTED_BYTES_SHOWN, outcome->output,
                length > PRINTED_BYTES_SHOWN          ? "...\n"
                : outcome->output[length - 1] == '\n' ? ""
                                                      : "\n");
}

static void write_misuse(FILE *file, const struct tester *tester, const struct trace *trace,
                         const struct misuse *misuse) {
    struct source_line line =
        misuse->kind ? line_of_place(tester->submission, &misuse->place) : (struct source_line){0};
    if (!line.file)
        return;
    if (misuse->op < trace->op_count)
        fprintf(file, "In operation %zu, ", (size_t)misuse->op + 1);
    else
        fputs("In init_memmap(), ", file);
    fprintf(file, "%s:%zu %s.\n", file_name(line.file), line.number, misuse_in_words(misuse->kind));
}

static void write_picture(FILE *file, const struct trace *trace, const struct verdict *verdict) {
    const struct fault *fault = &verdict->fault;
    size_t first = trace_extent(trace).first;
    first = first < PICTURE_WIDTH / 4 ? 0 : first;
    struct map map = map_of(verdict->before.owner, (struct frame_range){first, trace->span - first},
                            PICTURE_WIDTH);
    fputs("  memory   ", file);
    map_draw(&map, trace, false, file);
    fprintf(file, "  frames %zu-%zu\n", first, trace->span - 1);
    const struct frame_range marks[] = {fault->expected, fault->actual};
    for (size_t i = 0; i < LENGTH(marks); i++) {
        if (marks[i].count == 0)
            continue;
        fputs(i ? "  actual   " : "  expected ", file);
        map_underline(&map, marks[i], file);
        fprintf(file, " frame %zu\n", marks[i].first);
    }
    if (fault->expected.count && !fault->actual.count)
        fputs("  actual   NULL\n", file);
    map_destroy(&map);
}

static char *close_printable(struct text *text) {
    char *raw = text_close(text), *clean = printable(raw, true);
    free(raw);
    return clean;
}

char *explain(const struct tester *tester, const struct trace *trace,
              const struct verdict *verdict) {
    const struct fault *fault = &verdict->fault;
    struct text text;
    FILE *file = text_open(&text);
    fprintf(file, "Rule: %s\n", rule_broken(fault->kind, tester->rules.policy));
    if (fault->op == AT_START)
        fprintf(file, "In init() and init_memmap()");
    else if (fault->op >= trace->op_count)
        fprintf(file, "At the end");
    else
        fprintf(file, "At operation %zu, %s", fault->op + 1,
                op_text(trace, &trace->ops[fault->op]));
    fprintf(file, ": %s.\n", fault->detail);
    if (fault->kind == FAULT_CRASH && verdict->outcome.failure_kind == FAILURE_LOOP)
        fprintf(file, "The limit for one call on this arena is %u million instructions.\n",
                verdict->allowance);
    if (fault->kind == FAULT_CRASH)
        write_crash_details(file, tester, &verdict->outcome);
    const struct observations *seen = verdict->outcome.seen;
    bool linked_itself = seen->self_link.kind && !(tester->request.flags & SKIP_SELF_LINKS);
    write_misuse(file, tester, trace, linked_itself ? &seen->self_link : &seen->other_misuse);
    if (verdict->flags & LAB_BY_CALLOC)
        fputs("Here each kmalloc of the trace is a call of calloc.\n", file);
    if (verdict->flags & LAB_BY_REALLOC)
        fputs("Here a kmalloc and the kfree just after it are one call of realloc.\n", file);
    if (!trace->has_bytes)
        write_picture(file, trace, verdict);
    return close_printable(&text);
}

char *explain_crash(const struct tester *tester, const struct outcome *outcome) {
    struct text text;
    fprintf(text_open(&text), "%s\n", outcome->failure);
    write_crash_details(text.file, tester, outcome);
    return close_printable(&text);
}
