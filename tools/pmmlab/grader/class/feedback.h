/* What --out holds for one student: a page of feedback, and the sources that were graded. */
#pragma once

#include "grader/class/class.h"

/* `work` is the folder that the results' paths start from, or NULL. */
void write_students_files(const struct class *class, const struct student *student,
                          const char *work);
