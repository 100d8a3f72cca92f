/* The rubric's rules that move a mark, so that it follows the harm. */
#pragma once

#include <jansson.h>

#include "grade/harm.h"
#include "grade/rubric.h"

/* Moves the items' scores so that they add up to the mark. If a rule changed it, the entry gets
 * "rule", with its "name" and a "text". */
void apply_rules(const struct rubric *rubric, struct harm harm, json_t *entry);
