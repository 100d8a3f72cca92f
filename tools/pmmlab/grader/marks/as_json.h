/* JSON is only for saving a result, and for printing its marks. */
#pragma once

#include <jansson.h>

#include "grader/marks/marks.h"

const char *state_name(enum state state);

json_t *result_as_json(const struct grading_result *result);

/* Its strings last as long as the JSON does. */
struct grading_result result_from_json(const json_t *json);
void free_arrays_of(struct grading_result *result);

/* One element of "submissions". docs/pmmlab.md lists its keys. */
json_t *marks_as_json(const struct marks *marks);
