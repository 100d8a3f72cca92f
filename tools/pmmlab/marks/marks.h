/* The rubric's rules that move a mark, so that it follows the harm. */
#pragma once

#include <jansson.h>

#include "judge/harm.h"
#include "marks/rubric.h"

void record_harm(json_t *entry, struct harm harm);

/* Works out the mark from the items that passed and the recorded harm, so a saved entry can be
 * scored again with other points. If a rule moved it, the entry gets "rule": a "name" and
 * a "text". */
void score_entry(const struct rubric *rubric, json_t *entry);
