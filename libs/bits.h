/* Bit scans. rv64imac has no instruction for them, so they use small tables. */
#pragma once

#include "defs.h"
#include "util.h"

extern const uint8_t bits_in_byte[256];
extern const uint8_t de_bruijn_position[64];

static inline uint64_t bit(size_t position) {
    return (uint64_t)1 << position;
}

/* How many binary digits `value` has: 0 for 0, 1 for 1, 2 for 2 and 3... */
static inline size_t bit_length(uint64_t value) {
    if (likely(value < 256))
        return bits_in_byte[value];
    size_t skipped = 8;
    for (value >>= 8; unlikely(value >= 256); value >>= 8)
        skipped += 8;
    return skipped + bits_in_byte[value];
}

/* Neither logarithm takes 0. */
static inline size_t log2_floor(uint64_t value) {
    return bit_length(value) - 1;
}

static inline size_t log2_ceil(uint64_t value) {
    return bit_length(value - 1);
}

/* The position of the lowest 1 in a word that has one. `word & -word` isolates that bit, and
 * multiplying by it shifts a constant in which every window of six bits is different. */
static inline size_t lowest_bit(uint64_t word) {
    return de_bruijn_position[(word & -word) * 0x0218a392cd3d5dbfULL >> 58];
}

/* The largest power of two that divides `start` and is at most `length`, which is not 0. */
static inline size_t largest_aligned_block(size_t start, size_t length) {
    return bit(lowest_bit(start | bit(log2_floor(length))));
}
