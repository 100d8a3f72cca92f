/* Marks as other programs read them: CSV, KTAP and Gradescope's JSON. */
#pragma once

#include "grader/marks/marks.h"
#include "view/table.h"

void print_scores_as_csv(const struct marks *all, size_t count);
void print_scores_as_ktap(const struct marks *all, size_t count);
void print_scores_for_gradescope(const struct marks *all, size_t count);
void print_failure_for_gradescope(const char *cause);

/* Every column that the CSV can have, and one of its rows. */
struct column *score_columns(void);
json_t *score_row(const struct marks *marks);
