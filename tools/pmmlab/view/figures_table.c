/* Chooses which figures are worth a column. */
#include "view/view.h"

static const struct column figures[] = {
    {"trace", NULL, 0},
    {"manager", N_("manager"), 0},
    {"heap", NULL, 0},
    {"pages", NULL, 0},
    {"failed", N_("failed"), 0},
    {"peak_pages", N_("peak"), 0},
    {"rounding_waste", N_("waste"), 0},
    {"utilisation", N_("utilisation"), 3},
    {"frames_moved", N_("moved"), 0},
    {"free_pages", N_("free"), 0},
    {"holes", N_("holes"), 0},
    {"largest_hole", NULL, 0},
    {"unusable", N_("unusable"), 3},
    {"unusable_order", NULL, 0},
    {"mean_holes", N_("~holes"), 0},
    {"mean_largest_hole", N_("~largest"), 0},
    {"mean_unusable", N_("~unusable"), 3},
    {"smallest_arena", N_("smallest"), 0},
    {"smallest_ratio", N_("x peak"), 3},
    {"largest_block", N_("largest"), 0},
    {"internal_waste", N_("internal waste"), 0},
    {"stopped_at", N_("stopped at step"), 0},
    {"huge_share", NULL, 3},
    {"huge_moves", NULL, 0},
    {"pinned_regions", NULL, 1},
    {0},
};

static bool shows_regions(const struct trace *trace) {
    return !is_exercise(trace) && !trace->has_bytes && trace->span >= 2 * REGION_FRAMES;
}

static const struct column region_figures[] = {
    {"manager", N_("manager"), 0},
    {"huge_share", N_("whole"), 3},
    {"huge_moves", N_("to move"), 0},
    {"pinned_regions", N_("pinned regions"), 1},
    {0},
};

static json_t *rows_of(struct run_result *results, bool as_csv) {
    json_t *rows = json_array();
    for_each (result, results) {
        json_t *row = json_copy(result->figures);
        json_object_set_new(row, "manager",
                            json_text(as_csv ? result->manager : label_of_run(result)));
        json_object_set_new(row, "heap", result->heap ? json_text(result->heap) : NULL);
        json_array_append_new(rows, row);
    }
    return rows;
}

void print_figures(const struct trace *trace, struct run_result *results) {
    struct column shown[LENGTH(figures)] = {0};
    size_t count = 0;
    for (const struct column *column = figures; column->key; column++) {
        bool dull = is_exercise(trace) ? starts_with(column->key, "mean_")
                                       : strcmp(column->key, "free_pages") == 0 ||
                                             strcmp(column->key, "unusable") == 0;
        if (column->title && !dull)
            shown[count++] = *column;
    }
    json_t *rows = rows_of(results, false);
    /* Those of a run that was cut short would look like good results. */
    for (size_t i = 0; i < count_of(results); i++)
        for (size_t j = 1; j < count && was_cut_short(&results[i]); j++)
            if (strcmp(shown[j].key, "stopped_at") != 0)
                json_object_del(json_array_get(rows, i), shown[j].key);
    putchar('\n');
    print_table(shown, rows);
    if (shows_regions(trace)) {
        putchar('\n');
        print_table(region_figures, rows_of(results, false));
    }
}

void print_figures_legend(const struct trace *trace, struct run_result *results) {
    print_wrapped(
        _("peak is the most frames that were ever in use, and waste the most that were lost to "
          "rounding. largest is the largest request that would succeed at the end."));
    print_wrapped(
        format(_("unusable is the share of free memory that requests of 2^%.0f frames cannot use."),
               figure_called(&results[0], "unusable_order")));
    if (!is_exercise(trace))
        print_wrapped(_("A ~ marks the mean over the whole run."));
    if (shows_regions(trace))
        print_wrapped(
            _("A region is 512 aligned frames. Over the second half of the run, whole is the share "
              "of free memory in free regions, to move is what compaction would move to make the "
              "rest whole, and a pinned region holds a block that cannot move."));
}

void print_figures_as_csv(struct run_result *results) {
    print_csv(figures, rows_of(results, true));
}
