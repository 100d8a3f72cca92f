/* Writes a pattern into a page, to learn later whether anyone else has written there. */
#pragma once

#include "arena.h"

enum {
    WORDS_PER_PAGE = PGSIZE / sizeof(uint64_t),
    STAMP_EVERY_WORD = 1,
    STAMP_SOME_WORDS = 73, /* a stride that meets the first word and the last */
};

static inline uint64_t stamp_word(uint64_t salt, size_t word) {
    return salt * 0x9e3779b97f4a7c15ULL + word + 1;
}

static inline void stamp_write(void *page, uint64_t salt, size_t stride) {
    for (size_t i = 0; i < WORDS_PER_PAGE; i += stride)
        ((uint64_t *)page)[i] = stamp_word(salt, i);
}

static inline bool stamp_intact(const void *page, uint64_t salt, size_t stride) {
    for (size_t i = 0; i < WORDS_PER_PAGE; i += stride)
        if (((const uint64_t *)page)[i] != stamp_word(salt, i))
            return false;
    return true;
}
