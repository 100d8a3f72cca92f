/*
 * A bit for each frame that has had a reference. A free must clear `ref` in every frame of its
 * block, and with these bits it looks at 8 words for 512 frames, not at 512 descriptors.
 */
#pragma once

#include "bits.h"
#include "ledger.h"
#include "machine.h"

enum { FRAMES_A_WORD = 8 * sizeof(unsigned long) };

extern unsigned long *referenced_bits;

/* Twice the bits, because may_have_references() may look past the last frame. */
static inline size_t referenced_size(size_t frames) {
    return (2 * frames / FRAMES_A_WORD + 4) * sizeof(*referenced_bits);
}

void referenced_start(void *storage, size_t frames);

/* Clears `ref` in those frames of the run whose bit is set, and the bits. */
void clear_references(struct frame_range run);

static inline bool either_has_a_bit(const unsigned long two_words[2]) {
    return load_shared(two_words[0]) | load_shared(two_words[1]);
}

/* False proves that none of these n frames has a reference, nor any that a buddy would add. */
static inline bool may_have_references(size_t first, size_t n) {
    const unsigned long *word = &referenced_bits[first / FRAMES_A_WORD];
    if (either_has_a_bit(word))
        return true;
    if (n <= FRAMES_A_WORD) /* it ends within those two words */
        return false;
    size_t last_frame = first + ((size_t)1 << log2_ceil(n)) - 1;
    for (word += 2; word <= &referenced_bits[last_frame / FRAMES_A_WORD]; word += 2)
        if (either_has_a_bit(word))
            return true;
    return false;
}
