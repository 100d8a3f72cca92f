/* Prints placements, maps and figures. */
#include "view/view.h"

#include <inttypes.h>

#include "core/referee/referee.h"

enum { HOLES_LISTED = 12 };

void print_trace_heading(const struct trace *trace) {
    char *name = printable(trace->name, false);
    printf(_("%s%s%s: "), colour(BOLD), name, colour(PLAIN));
    printf(P_("%zu operation", "%zu operations", step_count(trace)), step_count(trace));
    printf(P_(" on %zu frame", " on %zu frames", trace->pages), trace->pages);
    printf(*trace->unit ? _(" of 1%s\n") : "%s\n", trace->unit);
    if (trace->range_count < 2 || trace->range_count > HOLES_LISTED)
        return;
    size_t column = 0;
    for (size_t i = 0; i < trace->range_count; i++) {
        char *hole = format(_("%s: %zu%s"), name_of_range(trace, trace->ranges[i].first),
                            trace->ranges[i].count, trace->unit);
        bool wraps = column + display_width(hole) + 3 > terminal_width();
        column = (wraps ? 0 : column + 3) + display_width(hole);
        printf("%s%s", i == 0 ? "" : wraps ? "\n" : "   ", hole);
    }
    putchar('\n');
}

const char *describe_placement(const struct trace *trace, size_t block, int64_t where) {
    if (where < 0)
        return _("failed");
    if (trace->blocks[block].bytes)
        return format(_("frame %zu + %zu"), (size_t)where / PGSIZE, (size_t)where % PGSIZE);
    if (trace->has_spacers)
        return name_of_range(trace, (size_t)where);
    for (size_t i = 0; trace->range_count > 1 && i < trace->range_count; i++)
        if ((size_t)where - trace->ranges[i].first < trace->ranges[i].count)
            return format("%s @%" PRId64, name_of_range(trace, (size_t)where), where);
    return format("@%" PRId64, where);
}

char *label_of_run(const struct run_result *result) {
    return printable(
        result->heap ? format("%s+%s", result->manager, result->heap) : result->manager, false);
}

/* A column for each request. `blocks` receives the block that each is for. */
static struct column *placement_columns(const struct trace *trace, size_t *blocks) {
    struct column *columns = allocate(trace->op_count + 2, sizeof(*columns));
    columns[0] = (struct column){"manager",
                                 trace->has_spacers || trace->has_bytes ? _("manager")
                                 : trace->range_count > 1               ? _("hole @frame")
                                                                        : _("@frame"),
                                 0};
    for (size_t i = 0, count = 0; i < trace->op_count; i++) {
        const struct op *op = &trace->ops[i];
        if (!op_allocates(op))
            continue;
        char *name = printable(block_name(trace, op->block), false);
        char *title = op->kind == OP_RETRY
                          ? format(_("%s (retry)"), name)
                          : format("%s (%" PRIu64 "%s)", name,
                                   op->size - trace->blocks[op->block].raised_by, trace->unit);
        blocks[count++] = op->block;
        columns[count] = (struct column){format("%zu", count), title, 0};
    }
    return columns;
}

static void print_placements(const struct trace *trace, struct run_result *results) {
    size_t *blocks = allocate(trace->op_count, sizeof(*blocks));
    struct column *columns = placement_columns(trace, blocks);
    json_t *rows = json_array();
    for_each (result, results) {
        json_t *row = json_pack("{ss}", "manager", label_of_run(result));
        for (size_t i = 0; i < count_of(result->placements.all); i++) {
            int64_t where = result->placements.all[i];
            json_object_set_new(row, columns[i + 1].key,
                                where == NOWHERE
                                    ? json_false()
                                    : json_string(describe_placement(trace, blocks[i], where)));
        }
        json_array_append_new(rows, row);
    }
    putchar('\n');
    print_table(columns, rows);
}

static void print_maps(struct run_result *results, const char *moment) {
    size_t label_width = 0;
    const char *legends[2] = {NULL, NULL};
    for_each (result, results)
        label_width = MAX(label_width, display_width(label_of_run(result)));
    for_each (result, results) {
        if (!result->map)
            continue;
        if (!legends[0])
            printf("\n%s%s%s\n", colour(BOLD), moment, colour(PLAIN));
        printf("%s  %s\n", padded(label_of_run(result), label_width), result->map);
        legends[legends[0] && strcmp(legends[0], result->legend) != 0] = result->legend;
    }
    for (size_t i = 0; i < LENGTH(legends) && legends[i]; i++)
        print_wrapped(legends[i]);
}

static void print_free_blocks(const char *label, const struct run_result *result,
                              const struct trace *trace) {
    struct free_blocks held = result->free_list, expected = result->expected_blocks;
    print_indented("  ",
                   format(_("%s: %s"), label,
                          held.is_known ? free_list_in_words(held.all, trace, result->is_buddy, "")
                                        : _("not known, since it failed when it was asked")));
    if (expected.is_known)
        print_indented("  ", format(_("%s: %s"), _("but it should have"),
                                    free_list_in_words(expected.all, trace, result->is_buddy, "")));
}

/* As an exam asks: which hole, and what it leaves. */
static void print_holes_taken(const struct trace *trace, const struct run_result *result) {
    printf("\n%s%s%s\n", colour(BOLD), label_of_run(result), colour(PLAIN));
    size_t count = MIN(count_of(result->left_in_hole.all), count_of(result->placements.all));
    for (size_t i = 0, request = 0; request < count; i++) {
        if (!op_allocates(&trace->ops[i]))
            continue;
        const char *answer =
            describe_hole_taken(trace, &trace->ops[i], result->placements.all[request],
                                (size_t)result->left_in_hole.all[request]);
        print_indented("  ", printable(format(_("%s: %s"), step_text(trace, i), answer), false));
        request++;
    }
    print_free_blocks(_("the free list at the end"), result, trace);
}

/* Which block went where, and what is free then. */
static void print_answers(const struct trace *trace, struct run_result *results) {
    struct run_result *others = NULL;
    for_each (result, results)
        if (result->left_in_hole.is_known && !result->is_buddy)
            print_holes_taken(trace, result);
        else
            PUSH(others, *result);
    if (others && trace->block_count > trace->used_count)
        print_placements(trace, others);
    if (!others || trace->has_bytes)
        return;
    printf("\n%s%s%s\n", colour(BOLD), _("the free list at the end"), colour(PLAIN));
    bool has_a_buddy = false;
    for_each (result, others) {
        print_free_blocks(label_of_run(result), result, trace);
        has_a_buddy |= result->is_buddy;
    }
    if (trace->has_spacers && has_a_buddy)
        print_wrapped(remark_on_assumed_addresses());
}

static void print_remarks(struct run_result *results) {
    const char *before = "\n";
    for_each (result, results) {
        if (!result->remark)
            continue;
        fputs(before, stdout);
        before = "";
        print_wrapped(format(_("%s: %s"), label_of_run(result), printable(result->remark, false)));
    }
}

void print_results(const struct trace *trace, struct run_result *results, const char *map_moment) {
    print_trace_heading(trace);
    if (is_exercise(trace))
        print_answers(trace, results);
    print_remarks(results);
    print_maps(results, map_moment);
    print_figures(trace, results);
    print_figures_legend(trace, results);
}

/* The four fits, and a student's own. */
static struct run_result *only_the_classics(struct run_result *results) {
    struct run_result *shown = NULL;
    for_each (result, results)
        if (policy_called(result->manager) <= POLICY_WORST_FIT || result->policy)
            PUSH(shown, *result);
    return shown;
}

void print_answer_to_exercise(const struct trace *trace, struct run_result *results,
                              bool are_all_wanted) {
    bool is_brief = trace->has_spacers && !are_all_wanted;
    struct run_result *twins = NULL;
    struct run_result *shown =
        is_brief ? only_the_classics(results) : without_twins(results, &twins);
    print_trace_heading(trace);
    print_who_places_what(trace, shown);
    print_answers(trace, shown);
    print_remarks(shown);
    print_maps(shown, _("memory at the end"));
    putchar('\n');
    if (is_brief)
        print_wrapped(_("These are the four classic fits. For another manager, add --pmm NAME."));
    print_twins(twins);
    print_wrapped(_("A hole is a run of free memory. For statistics, add --stats."));
}

bool print_faults(struct run_result *results, FILE *file) {
    bool any = false;
    for_each (result, results) {
        if (result->fault)
            fprintf(file, _("\n%s breaks a rule (policy %s):\n%s"), label_of_run(result),
                    result->policy, result->fault);
        any |= result->fault != NULL;
    }
    return any;
}
