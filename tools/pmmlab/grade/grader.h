/* Grades one manager. The result is an entry (entry.h). If the host fails, the program ends. */
#pragma once

#include "managers.h"
#include "marks/entry.h"

json_t *grade_submission(const struct grading *grading, const char *path);
json_t *grade_own_manager(const struct grading *grading, const struct manager_entry *manager);
