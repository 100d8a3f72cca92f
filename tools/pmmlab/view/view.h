/* Showing runs in the terminal. */
#pragma once

#include <jansson.h>

#include "core/narration/narration.h"
#include "os/machines.h"

/* ---- table.c: rows are JSON objects. A column that no row has is left out ---- */

struct column {
    const char *key, *title;
    int decimals;
};

/* `columns` ends with a NULL key. A table too wide for the terminal continues below. A cell that
 * is `false` shows as a failure. */
void print_table(const struct column *columns, const json_t *rows);

/* The keys are the header. Text that a spreadsheet would run as a formula gets a leading '. */
void print_csv(const struct column *columns, const json_t *rows);

/* One row with every column, or the header if `row` is NULL. */
void print_csv_line(const struct column *columns, const json_t *row);
void write_csv_text(FILE *file, const char *text);

/* Takes over the reference. */
void print_json(json_t *value);

/* ---- run_json.c: what one manager did with one trace ---- */

struct per_request {
    int64_t *all;
    bool is_known;
};

/* What a submission printed. Step 0 is the start. The last text says so if some was dropped. */
struct printed_text {
    size_t step;
    const char *text;
};

/* A text is NULL where it does not apply. */
struct run_result {
    const char *manager, *heap;
    const char *error;  /* why it ended early; then nothing below is set but the next */
    bool is_unsuitable; /* that was no fault of the manager's */

    json_t *figures; /* its row in the tables; docs/pmmlab.md lists the keys */
    struct per_request placements, left_in_hole;
    struct free_blocks free_blocks, free_list; /* by address, and in the manager's own order */
    struct free_blocks expected_blocks;        /* known only if they differ from those */
    const char *remark, *map, *legend;
    bool is_buddy;

    /* Of a run that the referee judged. */
    const char *policy, *entry, *fault;
    size_t fault_step;
    struct printed_text *printed;
};

static inline bool has_figure(const struct run_result *result, const char *key) {
    return json_object_get(result->figures, key);
}

static inline double figure_called(const struct run_result *result, const char *key) {
    return json_number_at(result->figures, key);
}

static inline bool was_cut_short(const struct run_result *result) {
    return has_figure(result, "stopped_at");
}

json_t *run_as_json(const struct run_result *result);
struct run_result *runs_from_json(const json_t *array);

/* ---- map.c: memory as one line of text ---- */

/* One scale can serve several pictures, so that a frame has the same column in all of them. */
struct scale {
    struct frame_range window;
    size_t width;
    /* Every frame at which something starts, and its column. Each is at least one column from the
     * next. NULL if they are too many for that: the scale is then even, and shows how full memory
     * is. */
    size_t *edges, *columns;
    size_t edge_count;
};

/* Each picture covers the window. The first `busy_frames` of that get the columns. */
struct scale scale_for(struct holding *const *pictures, size_t count, struct frame_range window,
                       size_t busy_frames, size_t most_width);
struct scale even_scale(struct frame_range window, size_t most_width);

void draw_map(struct holding *holdings, const struct scale *scale, const struct trace *trace,
              bool coloured, FILE *file);

/* What the symbols mean: those of blocks, or else those of a map that shows how full memory is. */
const char *legend_of_map(const struct trace *trace, bool has_blocks, bool has_withheld);

/* Spaces, then '^' under the run. */
void underline_map(const struct scale *scale, struct frame_range run, FILE *file);

/* ---- answer.c: the answer to an exercise, in a few sentences ---- */

/* Which managers place every request, and which requests the others cannot place. */
void print_who_places_what(const struct trace *trace, struct run_result *results);

/* A twin, such as first_fit_tree, gives the same answer as the manager that it is named after. */
struct run_result *without_twins(struct run_result *results, struct run_result **twins);
void print_twins(struct run_result *twins);

/* ---- figures_table.c: the statistics of some runs: a row for each manager ---- */

void print_figures(const struct trace *trace, struct run_result *results);
void print_figures_legend(const struct trace *trace, struct run_result *results);
void print_figures_as_csv(struct run_result *results);

/* ---- printed.c: what a submission printed, step by step ---- */

struct printed_text *printed_in(const struct trace *trace, const struct outcome *outcome);

/* Prints the text of one step, if it has any. */
void print_printed(struct printed_text *printed, size_t step);

/* Prints those from `first` on, each after the name of its step. */
void list_printed(const struct trace *trace, struct printed_text *printed, size_t first);

/* ---- results.c: the results of runs as text ---- */

char *label_of_run(const struct run_result *result); /* with its heap, as in "buddy+slub" */
void print_trace_heading(const struct trace *trace);

/* "@101", "hole 2 @101", "hole 2", "byte 64" or "failed". */
const char *describe_placement(const struct trace *trace, size_t block, int64_t where);

/* Everything: the heading, the placements for an exercise, each map, and the figures. */
void print_results(const struct trace *trace, struct run_result *results, const char *map_moment);

/* The explanation of each result that has a fault. Returns whether any has. */
bool print_faults(struct run_result *results, FILE *file);

/* The answer first, and no statistics. It is for a short trace without kmalloc. */
void print_answer_to_exercise(const struct trace *trace, struct run_result *results,
                              bool are_all_wanted);

/* ---- snapshot.c ---- */

/* An observer that draws memory at the most telling moment: an exercise's end, or else the peak. */

struct snapshot {
    const struct trace *trace;
    size_t step, width;
    const char *moment;
    const char *map, *legend; /* NULL if the run did not get that far */
};

struct snapshot snapshot_for(const struct trace *trace, size_t label_width);
bool snapshot_see(const struct lab *lab, void *snapshot);

/* ---- steps.c ---- */

/* An observer that draws memory after every step, with what the manager did and its free list. */

struct step_printer {
    struct story story;
    struct printed_text *printed;
    bool draws_trees;
};

bool step_printer_see(const struct lab *lab, void *printer);

/* An exercise is printed only now, when it is known where every block will ever start and end. */
void step_printer_finish(struct step_printer *printer);
