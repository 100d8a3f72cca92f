/* Halves each of a buddy's top blocks, until the halves are the blocks that it has now. */
#include "core/narration/narration.h"

enum { MOST_LEAVES = 64 };

struct frame_range *top_blocks_of(const struct trace *trace, struct holding *start) {
    struct frame_range *tops = NULL;
    /* A block that is used from the start will merge once it is free. */
    for_each (one, start)
        if (one->owner >= OWNER_FREE)
            add_merging_buddies(&tops, one->frames, trace->used_count ? SIZE_MAX : 0);
    return tops;
}

/* `*next` is the first holding that is no leaf yet. False if it is no half of a half of `frames`.
 */
static bool add_node(struct buddy_tree *tree, const struct holding **next,
                     const struct holding *end, struct frame_range frames, size_t depth) {
    const struct holding *one = *next;
    if (one == end || one->frames.first != frames.first || !is_power_of_two(frames.count))
        return false;
    bool is_rounded = one + 1 < end && one[1].owner == OWNER_ROUNDING;
    size_t size = one->frames.count + (is_rounded ? one[1].frames.count : 0),
           half = frames.count / 2;
    PUSH(tree->nodes, (struct tree_node){{frames, size < frames.count ? OWNER_SPLIT : one->owner},
                                         depth,
                                         size - one->frames.count});
    if (size >= frames.count) {
        *next += 1 + is_rounded;
        return size == frames.count;
    }
    return add_node(tree, next, end, (struct frame_range){frames.first, half}, depth + 1) &&
           add_node(tree, next, end, (struct frame_range){frames.first + half, half}, depth + 1);
}

struct buddy_tree grow_buddy_tree(const struct frame_range *tops, struct holding *holdings) {
    struct buddy_tree tree = {0};
    const struct holding *end = holdings + count_of(holdings);
    size_t leaves = 0, top = 0;
    for_each (one, holdings)
        leaves += one->owner >= OWNER_FREE;
    if (leaves > MOST_LEAVES)
        return (struct buddy_tree){.why_not = _("The tree has too many blocks to draw.")};
    for (const struct holding *next = holdings; next < end;) {
        if (next->owner < OWNER_FREE &&
            (top == count_of(tops) || next->frames.first < tops[top].first))
            next++;
        else if (top == count_of(tops) || !add_node(&tree, &next, end, tops[top++], 0))
            return (struct buddy_tree){
                .why_not = _("No tree is drawn, since these blocks are not halves of those that it "
                             "began with.")};
    }
    return tree;
}
