/* What a name says about being a spare copy, or one of several attempts. */
#pragma once

#include "defs.h"

struct attempt_name {
    char *plain; /* without its mark or an archive's ending: "lab2" for "lab2_v3.zip" */
    double rank; /* larger for a later attempt; 0 with no mark, and -1 for "lab2 - Copy" */
    bool is_only_numbered; /* as in "lab2 (1)" */
};

struct attempt_name read_attempt_name(const char *name);

/* A copy without the ending of a source or an archive. */
char *without_ending(const char *name);

/* Whether a part of the path is a copy, a backup or a folder of build output. */
bool is_a_leftover(const char *path);

/* Whether the two paths part at attempts of the same thing, of which the first is the earlier. */
bool is_an_earlier_attempt(const char *path, const char *other);
