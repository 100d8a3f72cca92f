/* A buddy's memory as its tree: each node is a block, or is split into two halves. */
#pragma once

#include "core/owners.h"
#include "core/trace/trace.h"

enum { OWNER_SPLIT = -9, MOST_TREE_NODES = 127 };

/* A node comes before its halves, the low one first. */
struct buddy_tree {
    struct tree_node {
        struct frame_range frames;
        int32_t owner;
        size_t depth;
    } nodes[MOST_TREE_NODES];
    size_t count; /* 0 if there are too many to draw */
};

void grow_buddy_tree(struct buddy_tree *tree, struct holdings holdings, size_t span);

/* Such as "A", "free" or "" for one that is split. */
const char *owner_of_node(const struct tree_node *node, const struct trace *trace);

void print_buddy_tree(struct holdings holdings, const struct trace *trace);
