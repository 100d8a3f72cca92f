/* A request for the largest size that succeeds takes one whole free block, under any policy. */
#include "drain.h"

#include "util.h"

static size_t largest_hole(void) {
    size_t largest = 0;
    for (struct frame_range hole = arena_next_hole(nbase); hole.count;
         hole = arena_next_hole(hole.first + hole.count))
        largest = MAX(largest, hole.count);
    return largest;
}

static bool mark_as_taken(size_t index, size_t count) {
    if (index >= npage - nbase || count > npage - nbase - index)
        return false;
    struct frame_range run = {index, count};
    if (!frame_is_free(index) || ledger_end_of_free(run) < index + count)
        return false;
    ledger_set_allocated(run);
    return true;
}

bool drain_manager(void (*found)(struct frame_range block, void *context), void *context,
                   size_t most) {
    size_t blocks = 0;
    for (size_t size = largest_hole(); size > 0; size--) {
        if (pmm_block_size(size) != size)
            continue;
        size_t blocks_before = blocks;
        for (const struct Page *base; (base = pmm_manager->alloc_pages(size));) {
            if (++blocks > most || !mark_as_taken(descriptor_index(base), size))
                return false;
            found((struct frame_range){nbase + descriptor_index(base), size}, context);
        }
        if (blocks > blocks_before) /* sizes that no hole has any more need not be tried */
            size = MIN(size, largest_hole() + 1);
    }
    return true;
}
