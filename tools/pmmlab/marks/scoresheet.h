/* The grader's results, in the forms that people and other programs read. */
#pragma once

#include <jansson.h>

#include "defs.h"
#include "view/table.h"

void print_scores_as_text(const json_t *entries);
void print_total_line(double score, double max_score, size_t unmarked, size_t count);
void print_scores_as_csv(const json_t *entries);
void print_scores_as_ktap(const json_t *entries);
void print_scores_for_gradescope(const json_t *entries);
void print_failure_for_gradescope(const char *cause);

/* The columns of the CSV, and the keys that an entry needs in order to be one of its rows. */
struct column *score_columns(void);
void add_score_cells(json_t *entry);

/* Pieces of the text, as new strings. */
char *cost_in_words(const json_t *finding);
char *remarks_on(const json_t *entry);
char *replay_command_for(const json_t *entry, const char *path);
