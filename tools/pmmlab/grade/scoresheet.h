/* The grader's results, in the forms that people and other programs read. */
#pragma once

#include <jansson.h>

#include "defs.h"

void print_scores_as_text(const json_t *entries);
void print_scores_as_csv(const json_t *entries);
void print_scores_as_ktap(const json_t *entries);
void print_scores_for_gradescope(const json_t *entry);
