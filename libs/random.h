/* A seeded generator (Knuth's MMIX constants) that gives the same values on every machine. */
#pragma once

#include "defs.h"

static inline uint32_t random_next(uint64_t *state) {
    *state = *state * 6364136223846793005ULL + 1442695040888963407ULL;
    return (uint32_t)(*state >> 33);
}

static inline size_t random_below(uint64_t *state, size_t limit) {
    return random_next(state) % limit;
}
