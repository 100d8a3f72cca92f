/* One exercise's findings, grouped across the class. */
#pragma once

#include "grader/class/roster.h"
#include "grader/marks/marks.h"

/* It starts as {0}. */
struct common_findings {
    struct finding_group *groups;
    size_t count;
};

void count_findings(struct common_findings *common, const struct student *student,
                    const struct marks *marks);

/* As HTML, the commonest first, with what to do about each. */
void write_common_findings(FILE *file, struct common_findings *common, size_t graded);
