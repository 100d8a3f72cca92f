#include "max_tree.h"

#include "string.h"
#include "util.h"

enum { FANOUT = 8 };

static inline size_t parent(size_t node) {
    return (node - 1) / FANOUT;
}

static inline size_t first_child(size_t node) {
    return node * FANOUT + 1;
}

static size_t inner_nodes(size_t entries) {
    size_t first_leaf = 0;
    for (size_t leaves = 1; leaves < entries; leaves *= FANOUT)
        first_leaf = first_child(first_leaf);
    return first_leaf;
}

size_t max_tree_bytes(size_t entries) {
    return (inner_nodes(entries) + ROUNDUP(entries, FANOUT)) * sizeof(uint32_t);
}

void max_tree_init(struct max_tree *tree, void *memory, size_t entries) {
    tree->nodes = memset(memory, 0, max_tree_bytes(entries));
    tree->first_leaf = inner_nodes(entries);
}

void max_tree_raise(struct max_tree *tree, size_t entry, uint32_t value) {
    uint32_t *nodes = tree->nodes;
    for (size_t node = tree->first_leaf + entry; nodes[node] < value; node = parent(node)) {
        nodes[node] = value;
        if (node == 0)
            break;
    }
}

static inline uint32_t largest_of(const uint32_t children[FANOUT]) {
    uint32_t largest = children[0];
#pragma GCC unroll 8
    for (size_t i = 1; i < FANOUT; i++)
        if (unlikely(children[i] > largest))
            largest = children[i];
    return largest;
}

/* Only the ancestors that took their value from this entry can change. */
void max_tree_lower(struct max_tree *tree, size_t entry, uint32_t value) {
    uint32_t *nodes = tree->nodes;
    size_t node = tree->first_leaf + entry;
    uint32_t old = nodes[node];
    nodes[node] = value;
    while (node > 0 && value != old) {
        node = parent(node);
        if (nodes[node] != old)
            break;
        nodes[node] = value = largest_of(&nodes[first_child(node)]);
    }
}

static inline size_t first_at_least(const uint32_t children[FANOUT], uint32_t n) {
#pragma GCC unroll 8
    for (size_t i = 0; i < FANOUT - 1; i++)
        if (children[i] >= n)
            return i;
    return FANOUT - 1;
}

static inline size_t descend(const struct max_tree *tree, size_t node, uint32_t n) {
    while (node < tree->first_leaf) {
        node = first_child(node);
        node += first_at_least(&tree->nodes[node], n);
    }
    return node - tree->first_leaf;
}

size_t max_tree_first(const struct max_tree *tree, uint32_t n) {
    return descend(tree, 0, n);
}

/* Moves right, climbing at the end of each family, until a subtree holds a large enough value. */
size_t max_tree_first_from(const struct max_tree *tree, size_t start, uint32_t n) {
    size_t node = tree->first_leaf + start;
    while (tree->nodes[node] < n) {
        while (node % FANOUT == 0) { /* a last child, or the root */
            if (node == 0)
                return MAX_TREE_NONE;
            node = parent(node);
        }
        node++;
    }
    return descend(tree, node, n);
}
