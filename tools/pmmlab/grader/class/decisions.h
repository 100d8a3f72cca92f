/* What the teacher has decided about single students, from the file of --decisions. */
#pragma once

#include "grader/class/roster.h"
#include "grader/marks/rubric.h"

struct decision {
    const struct student *student;
    size_t exercise;          /* an index into the class's */
    const char *file, *entry; /* each may be NULL */
    bool has_a_mark;
    int64_t mark;
    const char *reason; /* it may be "", unless there is a mark */
};

struct decisions {
    struct decision *all;
    size_t count;
};

struct class;
struct decisions decisions_load(const char *path, const struct class *class);

/* One that decides nothing, if there is none. */
struct decision decision_on(const struct decisions *decisions, const struct student *student,
                            size_t exercise);

#define HEADING_OF_DECISIONS "student,exercise,file,entry,mark,reason"
