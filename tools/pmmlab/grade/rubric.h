/* A rubric is a file of "ITEM POINTS" lines. An item that it leaves out is not graded. */
#pragma once

#include "grade/items.h"

enum { MOST_ITEMS = 32 };

struct rubric {
    bool listed[MOST_ITEMS]; /* indexed like `items` */
    size_t points[MOST_ITEMS];
};

/* NULL for the shipped one. An error ends the program. */
struct rubric rubric_load(const char *path);
