/* Lists of free blocks: those that a manager gave, and those that it should have had. */
#include "core/memory.h"

#include "drain.h"
#include "listener.h"

enum { LARGEST_BUDDY_BLOCK_REQUIRED = 1024 };

static int by_address(const void *a, const void *b) {
    const struct frame_range *left = a, *right = b;
    return (left->first > right->first) - (left->first < right->first);
}

static struct free_blocks finished(struct free_blocks blocks) {
    if (!blocks.is_known)
        free_blocks_destroy(&blocks);
    SORT(blocks.all, by_address);
    return blocks;
}

static void add_drained(struct frame_range block, void *blocks) {
    PUSH(((struct free_blocks *)blocks)->all,
         (struct frame_range){block.first - nbase, block.count});
}

struct free_blocks free_blocks_by_draining(void) {
    struct free_blocks blocks = {.is_known = true};
    if (!drain_manager(add_drained, &blocks, MOST_FREE_BLOCKS))
        blocks.is_known = false;
    return finished(blocks);
}

struct free_blocks free_blocks_of_outcome(const struct outcome *outcome) {
    struct free_blocks blocks = {.is_known = outcome->is_drained};
    for (size_t i = 0; i < outcome->page_move_count; i++)
        PUSH(blocks.all,
             (struct frame_range){outcome->page_moves[i].frame, outcome->page_moves[i].count});
    return finished(blocks);
}

struct free_blocks sound_free_blocks(const uint8_t *states, size_t span, bool aligned) {
    struct free_blocks blocks = {.is_known = true};
    for (struct frame_range hole = next_hole(states, span, 0); hole.count;
         hole = next_hole(states, span, hole.first))
        while (hole.count)
            PUSH(blocks.all, take_block(&hole, aligned));
    return blocks;
}

static bool are_buddies(struct frame_range low, struct frame_range high) {
    return low.count == high.count && low.first % (2 * low.count) == 0 &&
           low.first + low.count == high.first;
}

void add_merging_buddies(struct frame_range **blocks, struct frame_range block, size_t largest) {
    while (count_of(*blocks) && block.count < largest && are_buddies(LAST(*blocks), block))
        block = (struct frame_range){POP(*blocks).first, 2 * block.count};
    PUSH(*blocks, block);
}

/* A buddy may keep pages for its records, so its blocks are only merged, and not held to the
 * ledger. */
static struct free_blocks with_buddies_merged(const struct free_blocks *held) {
    struct free_blocks merged = {.is_known = true};
    for_each (one, held->all)
        add_merging_buddies(&merged.all, *one, LARGEST_BUDDY_BLOCK_REQUIRED);
    return finished(merged);
}

struct free_blocks free_blocks_expected(const struct free_blocks *held, const struct trace *trace,
                                        const uint8_t *states, bool is_buddy) {
    /* A buddy may align its blocks to the start of each range, instead of to frame 0. */
    bool may_align_elsewhere = false;
    for (size_t i = 0; is_buddy && i < trace->range_count; i++)
        may_align_elsewhere |= trace->ranges[i].first > 0;
    if (!held->is_known || may_align_elsewhere)
        return (struct free_blocks){0};
    struct free_blocks expected =
        is_buddy ? with_buddies_merged(held) : sound_free_blocks(states, trace->span, false);
    if (ARE_EQUAL(expected.all, held->all))
        free_blocks_destroy(&expected);
    return expected;
}

bool sort_as_listed(struct frame_range *blocks) {
    size_t count = count_of(blocks);
    if (reported_lists.manager != pmm_manager)
        return false;
    struct frame_range *listed = allocate(count + 1, sizeof(*listed));
    size_t found = 0;
    bool is_whole = true;
    for (size_t i = 0; is_whole && i < reported_lists.count; i++) {
        const list_entry_t *head = &reported_lists.heads[i];
        for (list_entry_t *entry = head->next; is_whole && entry != head; entry = entry->next) {
            struct frame_range key = {index_of_page(le2page(entry, page_link)), 0};
            const struct frame_range *block =
                found < count ? bsearch(&key, blocks, count, sizeof(key), by_address) : NULL;
            if (!block) {
                is_whole = false;
                break;
            }
            listed[found++] = *block;
        }
    }
    is_whole = is_whole && found == count;
    if (is_whole && count)
        memcpy(blocks, listed, count * sizeof(*blocks));
    discard(listed);
    return is_whole;
}

size_t largest_free_block(const struct frame_range *blocks) {
    size_t largest = 0;
    for_each (block, blocks)
        largest = MAX(largest, block->count);
    return largest;
}

void free_blocks_destroy(struct free_blocks *blocks) {
    discard(blocks->all);
    *blocks = (struct free_blocks){0};
}
