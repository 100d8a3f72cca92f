/* The pools are one list of blocks, oldest first. An empty block marks where each pool begins. */
#include "core/text.h"

struct header {
    struct header *older, *newer;
} __attribute__((aligned(16)));

static struct header blocks = {&blocks, &blocks};

static void *link_after(struct header *older, struct header *block) {
    require_memory(block);
    *block = (struct header){older, older->newer};
    older->newer = block->newer->older = block;
    return block + 1;
}

static struct header *unlink_block(const void *memory) {
    struct header *block = (struct header *)memory - 1;
    block->older->newer = block->newer;
    block->newer->older = block->older;
    return block;
}

void *allocate(size_t count, size_t size) {
    require_memory(size == 0 || count < SIZE_MAX / 2 / size);
    return link_after(blocks.older, calloc(1, sizeof(struct header) + count * size));
}

void *reallocate(void *memory, size_t size) {
    struct header *block = memory ? unlink_block(memory) : NULL;
    struct header *older = block ? block->older : blocks.older;
    return link_after(older, realloc(block, sizeof(struct header) + size));
}

void *duplicate(const void *items, size_t count, size_t size) {
    void *copy = allocate(count, size);
    return count ? memcpy(copy, items, count * size) : copy;
}

void discard(const void *memory) {
    if (memory)
        free(unlink_block(memory));
}

void *keep(const void *memory) {
    return memory ? link_after(&blocks, unlink_block(memory)) : NULL;
}

struct pool *pool_open(void) {
    return allocate(0, 0);
}

void pool_close(struct pool *pool) {
    struct header *block = blocks.older, *survivor = ((struct header *)pool - 1)->older;
    blocks.older = survivor;
    survivor->newer = &blocks;
    while (block != survivor) {
        struct header *older = block->older;
        free(block);
        block = older;
    }
}

/* An array's capacity is never stored, as it follows from the count. It doubles at first, and then
 * grows by a fixed step, so that a long trace does not take twice its size. */
void *with_room_for_one_more(void *array, size_t count, size_t size) {
    enum { LARGEST_STEP = 1 << 21 };
    bool is_full = (count & (count - 1)) == 0 || count % LARGEST_STEP == 0;
    size_t step = count < LARGEST_STEP ? count + !count : LARGEST_STEP;
    return is_full ? reallocate(array, (count + step) * size) : array;
}
