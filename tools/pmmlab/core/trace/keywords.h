/* The keywords of pmmlab's own format, with the other words that exercises use for them. */
#pragma once

#include "core/trace/fields.h"

enum keyword {
    /* These set memory up, and come first. */
    PAGES,
    HOLES,
    PARTITIONS,
    HOLE,
    USED,
    ROVER,
    MIN_BLOCK,
    HEAP,
    /* These are operations. */
    ALLOC,
    FREE,
    RETRY,
    KMALLOC,
    KFREE,
    COMPACT,
    UNKNOWN_KEYWORD,
};

const char *usage_of(enum keyword keyword); /* such as "alloc ID SIZE" */

/* Where a Chinese keyword starts in the line, or NULL. */
const char *find_chinese_keyword(const char *line);

/* Splits the present line into fields so that the keyword comes first, and returns it. A line with
 * no fields gives UNKNOWN_KEYWORD too. */
enum keyword split_statement(struct input *input, struct fields *fields);
