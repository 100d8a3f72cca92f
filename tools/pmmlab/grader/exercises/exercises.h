/* Every exercise. A new one is a file in this folder, and a line in exercises.c for its policy. */
#pragma once

#include "grader/judge/exercise.h"

extern const struct exercise fit_exercise, buddy_exercise, any_exercise, heap_exercise,
    list_malloc_exercise;

/* POLICY_UNKNOWN gives that of "any". */
const struct exercise *exercise_for(enum policy policy);

/* The same options, with the policy and what to look for under it. An --entry that is meant for
 * another exercise is dropped. */
struct build_options build_options_for(enum policy policy, struct build_options options);

/* Those of every exercise, each once. The array ends with NULL. */
const struct item *const *every_item(void);

const struct item *item_called(const char *name); /* or NULL */

/* Whether the item belongs to this exercise, or to another that takes the same files. */
bool is_of_the_same_kind(const struct item *item, const struct exercise *exercise);

/* Whether --entry could take it. */
bool is_a_list_of_entries(const char *text);
