/* Lays out the levels of a bit tree, and searches it. bit_tree.h has the picture. */
#include "bit_tree.h"

#include "string.h"

/* A search may look one bit past the end of a level, so there is always room for it. */
static size_t words_for(size_t bits) {
    return bits / 64 + 1;
}

size_t bit_tree_bytes(size_t size) {
    size_t words = 0;
    do {
        size = words_for(size);
        words += size;
    } while (size > 1);
    return words * sizeof(uint64_t);
}

void bit_tree_init(struct bit_tree *tree, void *memory, size_t size) {
    uint64_t *words = memset(memory, 0, bit_tree_bytes(size)), **level = tree->levels;
    do {
        *level++ = words;
        size = words_for(size);
        words += size;
    } while (size > 1);
    *level = NULL;
}

size_t bit_tree_next(const struct bit_tree *tree, size_t start) {
    uint64_t *const *level = tree->levels;
    uint64_t rest_of_word;
    while (!(rest_of_word = (*level)[start / 64] >> (start % 64))) {
        if (!*++level)
            return BIT_TREE_NONE;
        start = start / 64 + 1;
    }
    size_t found = start + lowest_bit(rest_of_word);
    while (level != tree->levels) {
        level--;
        found = found * 64 + lowest_bit((*level)[found]);
    }
    return found;
}
