/* The fields of a line: spaces, commas and semicolons separate them, and '#' starts a comment. */
#pragma once

#include "core/trace/input.h"

struct fields {
    size_t count;
    char *word[LONGEST_LINE / 2 + 8];
    bool comma_before[LONGEST_LINE / 2 + 8]; /* one comma, and no space, parts it from the last */
    bool comma_after_first, comma_after_second;
};

/* Cuts `line` in place. A spreadsheet's quotes around fields are removed. */
void split_fields(char *line, struct fields *fields);

/* Whether field i and the one before it could be one number with a thousands separator. */
bool may_be_thousands(const struct fields *fields, size_t i);

/* Reads digits, or 0x and hex digits, and returns what follows. NULL if there is no such number or
 * it exceeds 64 bits. */
const char *read_digits(const char *word, uint64_t *value);

/* The whole word as a number, or else 0 and an error that says `what` was expected. */
uint64_t require_number(struct input *input, const char *word, const char *what);
