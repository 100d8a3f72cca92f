/* Prints placements, maps and figures. */
#include "view/view.h"

#include <inttypes.h>

#include "core/referee/referee.h"

enum { HOLES_LISTED = 12 };

static const char *word_for_range(const struct trace *trace) {
    return trace->has_partitions ? P_("partition", "partitions", 1) : P_("hole", "holes", 1);
}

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
        char *hole = format(_("%s %zu: %zu%s"), word_for_range(trace),
                            range_number(trace, trace->ranges[i].first), trace->ranges[i].count,
                            trace->unit);
        bool wraps = column + display_width(hole) + 3 > terminal_width();
        column = (wraps ? 0 : column + 3) + display_width(hole);
        printf("%s%s", i == 0 ? "" : wraps ? "\n" : "   ", hole);
    }
    putchar('\n');
}

char *describe_placement(const struct trace *trace, size_t block, int64_t where) {
    if (where < 0)
        return format(_("failed"));
    if (trace->blocks[block].bytes)
        return format(_("frame %zu + %zu"), (size_t)where / PGSIZE, (size_t)where % PGSIZE);
    if (trace->has_spacers)
        return format("%s %zu", word_for_range(trace), range_number(trace, (size_t)where));
    for (size_t i = 0; trace->range_count > 1 && i < trace->range_count; i++)
        if ((size_t)where - trace->ranges[i].first < trace->ranges[i].count)
            return format("%s %zu @%" PRId64, word_for_range(trace),
                          range_number(trace, (size_t)where), where);
    return format("@%" PRId64, where);
}

static char *label_of(const json_t *result) {
    const char *heap = json_string_at(result, "heap");
    char *raw = format("%s%s%s", json_string_at(result, "manager"), *heap ? "+" : "", heap);
    char *label = printable(raw, false);
    return label;
}

/* A column for each request. `blocks` receives the block that each is for. */
static struct column *placement_columns(const struct trace *trace, size_t *blocks) {
    struct column *columns = allocate(trace->op_count + 2, sizeof(*columns));
    columns[0] =
        (struct column){"manager",
                        trace->has_spacers || trace->has_bytes ? _("manager")
                        : trace->range_count > 1 ? format(_("%s @frame"), word_for_range(trace))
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

static void print_placements(const struct trace *trace, const json_t *results) {
    size_t *blocks = allocate(trace->op_count, sizeof(*blocks)), i, request;
    struct column *columns = placement_columns(trace, blocks);
    json_t *rows = json_array();
    const json_t *result, *where;
    json_array_foreach (results, i, result) {
        json_t *row = json_pack("{ss}", "manager", label_of(result));
        json_array_foreach (json_object_get(result, "placements"), request, where) {
            char *text = describe_placement(
                trace, blocks[request], json_is_null(where) ? NOWHERE : json_integer_value(where));
            json_object_set_new(row, columns[request + 1].key, json_string(text));
        }
        json_array_append_new(rows, row);
    }
    putchar('\n');
    print_table(columns, rows);
    json_decref(rows);
}

static void print_hole_taken(const struct trace *trace, const struct op *op, const json_t *where,
                             size_t left) {
    char *request = printable(step_text(trace, (size_t)(op - trace->ops)), false),
         *place = describe_placement(trace, op->block,
                                     json_is_null(where) ? NOWHERE : json_integer_value(where)),
         *line =
             json_is_null(where) || op->kind != OP_ALLOC
                 ? format(_("%s: %s"), request, place)
                 : format(trace->has_partitions
                              ? _("%s: %s, the %zu%s one, which leaves %zu%s unused")
                              : _("%s: %s, the %zu%s one, which leaves %zu%s"),
                          request, place, (size_t)op->size + left, trace->unit, left, trace->unit);
    print_indented("  ", line);
}

static void print_maps(const json_t *results, const char *moment) {
    const json_t *result;
    size_t i, label_width = 0;
    const char *legends[2] = {NULL, NULL};
    json_array_foreach (results, i, result) {
        char *label = label_of(result);
        label_width = MAX(label_width, display_width(label));
    }
    json_array_foreach (results, i, result) {
        if (!json_object_get(result, "map"))
            continue;
        if (!legends[0])
            printf("\n%s%s%s\n", colour(BOLD), moment, colour(PLAIN));
        char *label = label_of(result);
        printf("%s%*s  %s\n", label, (int)(label_width - display_width(label)), "",
               json_string_at(result, "map"));
        const char *legend = json_string_at(result, "legend");
        legends[legends[0] && strcmp(legends[0], legend) != 0] = legend;
    }
    for (i = 0; i < LENGTH(legends) && legends[i]; i++)
        print_wrapped(legends[i]);
}

static void print_blocks(const char *label, const json_t *blocks, const struct trace *trace,
                         bool is_buddy) {
    struct frame_range *all = allocate(json_array_size(blocks), sizeof(*all));
    const json_t *block;
    size_t i;
    json_array_foreach (blocks, i, block)
        all[i] = (struct frame_range){(size_t)json_integer_value(json_array_get(block, 0)),
                                      (size_t)json_integer_value(json_array_get(block, 1))};
    if (json_is_array(blocks))
        print_free_list(label, all, json_array_size(blocks), trace, is_buddy);
    else
        printf(_("  %s: not known, since it failed when it was asked\n"), label);
}

static void print_free_blocks(const struct trace *trace, const json_t *results) {
    printf("\n%s%s%s\n", colour(BOLD), _("the free list at the end"), colour(PLAIN));
    const json_t *result;
    size_t i;
    json_array_foreach (results, i, result) {
        char *label = label_of(result);
        bool is_buddy = json_object_get(result, "is_buddy");
        print_blocks(label, json_object_get(result, "free_list"), trace, is_buddy);
        if (json_object_get(result, "expected_free_blocks"))
            print_blocks(_("but it should have"), json_object_get(result, "expected_free_blocks"),
                         trace, is_buddy);
    }
}

/* As an exam asks: which hole, and what it leaves. */
static void print_holes_taken(const struct trace *trace, const json_t *result) {
    const json_t *placements = json_object_get(result, "placements"),
                 *left = json_object_get(result, "left_in_hole");
    char *label = label_of(result);
    printf("\n%s%s%s\n", colour(BOLD), label, colour(PLAIN));
    for (size_t i = 0, request = 0; i < trace->op_count && request < json_array_size(left); i++) {
        if (!op_allocates(&trace->ops[i]))
            continue;
        print_hole_taken(trace, &trace->ops[i], json_array_get(placements, request),
                         (size_t)json_integer_value(json_array_get(left, request)));
        request++;
    }
    print_blocks(_("the free list at the end"), json_object_get(result, "free_list"), trace, false);
    if (json_object_get(result, "expected_free_blocks"))
        print_blocks(_("but it should have"), json_object_get(result, "expected_free_blocks"),
                     trace, false);
}

static bool has_answers_by_hole(const json_t *result) {
    return json_object_get(result, "left_in_hole") && !json_object_get(result, "is_buddy");
}

/* Which block went where, and what is free then. */
static void print_answers(const struct trace *trace, const json_t *results) {
    json_t *others = json_array(), *result;
    size_t i;
    json_array_foreach (results, i, result)
        if (has_answers_by_hole(result))
            print_holes_taken(trace, result);
        else
            json_array_append(others, result);
    if (json_array_size(others) && trace->block_count > trace->used_count)
        print_placements(trace, others);
    if (json_array_size(others) && !trace->has_bytes)
        print_free_blocks(trace, others);
    json_decref(others);
}

static void print_remarks(const json_t *results) {
    const json_t *result;
    const char *before = "\n";
    size_t i;
    json_array_foreach (results, i, result) {
        if (!json_object_get(result, "remark"))
            continue;
        char *label = label_of(result),
             *line = format(_("%s: %s"), label, json_string_at(result, "remark"));
        fputs(before, stdout);
        before = "";
        print_wrapped(line);
    }
}

void print_results(const struct trace *trace, const json_t *results, const char *map_moment) {
    print_trace_heading(trace);
    if (is_exercise(trace))
        print_answers(trace, results);
    print_remarks(results);
    print_maps(results, map_moment);
    print_figures(trace, results);
    print_figures_legend(trace, results);
}

/* The four fits, and a student's own. */
static json_t *only_the_classics(const json_t *results) {
    json_t *shown = json_array(), *result;
    size_t i;
    json_array_foreach (results, i, result)
        if (policy_called(json_string_at(result, "manager")) <= POLICY_WORST_FIT ||
            json_object_get(result, "policy"))
            json_array_append(shown, result);
    return shown;
}

void print_answer_to_exercise(const struct trace *trace, const json_t *results,
                              bool are_all_wanted) {
    bool is_brief = trace->has_spacers && !are_all_wanted;
    json_t *shown = is_brief ? only_the_classics(results) : without_twins(results);
    print_trace_heading(trace);
    print_who_places_what(trace, shown);
    print_answers(trace, shown);
    print_remarks(shown);
    print_maps(shown, _("memory at the end"));
    putchar('\n');
    if (is_brief)
        print_wrapped(_("These are the four classic fits. For another manager, add --pmm NAME."));
    else
        print_twins(results, shown);
    print_wrapped(_("A hole is a run of free memory. For statistics, add --stats."));
    json_decref(shown);
}

bool print_faults(const json_t *results, FILE *file) {
    const json_t *result;
    size_t i;
    bool any = false;
    json_array_foreach (results, i, result) {
        const json_t *fault = json_object_get(result, "fault");
        if (!fault)
            continue;
        char *label = label_of(result);
        fprintf(file, _("\n%s breaks a rule (policy %s):\n%s"), label,
                json_string_at(result, "policy"), json_string_at(fault, "explanation"));
        any = true;
    }
    return any;
}
