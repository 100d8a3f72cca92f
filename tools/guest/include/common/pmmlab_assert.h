/* A submission's assert(). The grader may leave one out, to see whether it is itself the bug. */
#pragma once

int pmmlab_skips_assertion(int line);

#undef assert
#define assert(condition)                                                                          \
    ((condition) || pmmlab_skips_assertion(__LINE__) ? (void)0                                     \
                                                     : panic("assertion failed: %s", #condition))
