/* The policies: the placement rules that a manager can be held to. */
#pragma once

#include "defs.h"

enum policy {
    POLICY_FIRST_FIT,
    POLICY_NEXT_FIT,
    POLICY_BEST_FIT,
    POLICY_WORST_FIT,
    POLICY_BUDDY,
    POLICY_HEAP,        /* it hands out bytes, not pages */
    POLICY_LIST_MALLOC, /* a heap that must also merge its free blocks */
    POLICY_ANY,         /* the contract alone */
    POLICY_UNKNOWN,
};

const char *policy_name(enum policy policy); /* an unknown one reads as "any" */
const char *policy_rule(enum policy policy); /* one sentence */

/* By its exact name, or by a word within a symbol or file name. */
enum policy policy_called(const char *name);
enum policy policy_suggested_by(const char *name);
