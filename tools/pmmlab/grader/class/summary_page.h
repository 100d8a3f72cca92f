/* summary.html: the teacher's view of the whole class. */
#pragma once

#include "grader/class/class.h"

void write_summary_page(const struct class *class);
