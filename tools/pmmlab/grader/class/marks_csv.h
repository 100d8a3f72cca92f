/* marks.csv: a row for each student, written for Excel. */
#pragma once

#include "grader/class/class.h"

void write_marks_csv(const struct class *class);
