/* Finds a student number in a name. */
#pragma once

#include <time.h>

#include "defs.h"

enum { MOST_NUMBERS = 6 };

struct numbers {
    char all[MOST_NUMBERS][24];
    size_t count;
};

/* Each word of five or more digits, after at most three letters, unless it is a date of about the
 * time `now`. Those without letters come first. */
struct numbers numbers_in(const char *name, time_t now);
