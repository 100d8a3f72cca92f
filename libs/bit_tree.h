/*
 * A set of small integers that finds its next member in O(log size).
 *
 * Level 0 has a bit for every possible member. Each higher level has a bit for every word of the
 * level below, set if that word is not 0. Four levels cover 16 million members.
 */
#pragma once

#include "bits.h"

#define BIT_TREE_NONE SIZE_MAX

struct bit_tree {
    uint64_t *levels[8]; /* from the bottom up, ending with NULL */
};

/* Members, and the start of a search, must be below `size`. */
size_t bit_tree_bytes(size_t size);
void bit_tree_init(struct bit_tree *tree, void *memory, size_t size); /* empty */

static inline void bit_tree_add(struct bit_tree *tree, size_t member) {
    for (uint64_t **level = tree->levels; *level; level++, member /= 64) {
        uint64_t *word = &(*level)[member / 64], before = *word;
        *word = before | bit(member % 64);
        if (before)
            break;
    }
}

static inline void bit_tree_remove(struct bit_tree *tree, size_t member) {
    for (uint64_t **level = tree->levels; *level; level++, member /= 64) {
        uint64_t *word = &(*level)[member / 64];
        *word ^= bit(member % 64);
        if (*word)
            break;
    }
}

/* The smallest member that is at least `start`, or BIT_TREE_NONE. */
size_t bit_tree_next(const struct bit_tree *tree, size_t start);
