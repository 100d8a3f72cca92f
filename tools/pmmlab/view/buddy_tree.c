/* The tree is read off the blocks that the manager handed out and holds. */
#include "view/view.h"

#include "bits.h"

/* A block's rounding belongs to it. */
static int32_t owner_of_all(struct holdings holdings, struct frame_range node) {
    for (const struct holding *one = holdings.all; one < holdings.all + holdings.count; one++) {
        size_t end = one->frames.first + one->frames.count;
        if (node.first >= end)
            continue;
        bool is_last = one + 1 == holdings.all + holdings.count;
        if (!is_last && one->owner >= 0 && one[1].owner == OWNER_ROUNDING)
            end += one[1].frames.count;
        return end >= node.first + node.count || (is_last && one->owner == OWNER_RESERVED)
                   ? one->owner
                   : OWNER_SPLIT;
    }
    return OWNER_RESERVED;
}

static bool add_node(struct buddy_tree *tree, struct holdings holdings, struct frame_range frames,
                     size_t depth) {
    if (tree->count == MOST_TREE_NODES)
        return false;
    int32_t owner = owner_of_all(holdings, frames);
    size_t half = frames.count / 2;
    tree->nodes[tree->count++] = (struct tree_node){frames, owner, depth};
    return owner != OWNER_SPLIT ||
           (add_node(tree, holdings, (struct frame_range){frames.first, half}, depth + 1) &&
            add_node(tree, holdings, (struct frame_range){frames.first + half, half}, depth + 1));
}

void grow_buddy_tree(struct buddy_tree *tree, struct holdings holdings, size_t span) {
    tree->count = 0;
    if (!add_node(tree, holdings, (struct frame_range){0, bit(log2_ceil(span))}, 0))
        tree->count = 0;
}

const char *owner_of_node(const struct tree_node *node, const struct trace *trace) {
    switch (node->owner) {
    case OWNER_SPLIT:
        return "";
    case OWNER_FREE:
        return _("free");
    case OWNER_RESERVED:
        return _("reserved");
    default:
        return node->owner >= 0 ? block_name(trace, (size_t)node->owner) : _("allocated");
    }
}

void print_buddy_tree(struct holdings holdings, const struct trace *trace) {
    static const char *const branches[2][2] = {{"|  ", "   "}, {"+- ", "`- "}};
    struct buddy_tree tree;
    grow_buddy_tree(&tree, holdings, trace->span);
    if (tree.count == 0)
        printf("    %s\n", _("The tree has too many blocks to draw."));
    for (const struct tree_node *node = tree.nodes; node < tree.nodes + tree.count; node++) {
        char *owner = printable(owner_of_node(node, trace), false);
        fputs("    ", stdout);
        for (size_t depth = 1; depth <= node->depth; depth++) {
            bool is_high_half = node->frames.first & (tree.nodes->frames.count >> depth);
            fputs(branches[depth == node->depth][is_high_half], stdout);
        }
        printf(_("%zu%s at %zu"), node->frames.count, trace->unit, node->frames.first);
        printf("%s%s\n", *owner ? "  " : "", owner);
        discard(owner);
    }
}
