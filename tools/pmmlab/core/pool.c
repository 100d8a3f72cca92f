/* The pools are one list of blocks, oldest first. An empty block marks where each pool begins. */
#include "core/text.h"

struct header {
    struct header *older, *newer;
    size_t count, room; /* in items */
} __attribute__((aligned(16)));

static struct header blocks = {&blocks, .newer = &blocks};

static void *link_after(struct header *older, struct header *block) {
    require_memory(block);
    block->older = older;
    block->newer = older->newer;
    older->newer = block->newer->older = block;
    return block + 1;
}

static struct header *header_of(const void *memory) {
    return (struct header *)memory - 1;
}

static struct header *unlink_block(const void *memory) {
    struct header *block = header_of(memory);
    block->older->newer = block->newer;
    block->newer->older = block->older;
    return block;
}

void *allocate(size_t count, size_t size) {
    require_memory(size == 0 || count < SIZE_MAX / 2 / size);
    void *memory = link_after(blocks.older, calloc(1, sizeof(struct header) + count * size));
    header_of(memory)->count = header_of(memory)->room = count;
    return memory;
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
    struct header *block = blocks.older, *survivor = header_of(pool)->older;
    blocks.older = survivor;
    survivor->newer = &blocks;
    while (block != survivor) {
        struct header *older = block->older;
        free(block);
        block = older;
    }
}

size_t count_in_header(const void *list) {
    return header_of(list)->count;
}

void keep_first(const void *list, size_t count) {
    if (list)
        header_of(list)->count = count;
}

/* Its room doubles at first, and then grows by a fixed step, so that a long trace does not take
 * twice its size. */
void *with_one_more(void *list, size_t size) {
    enum { LARGEST_STEP = 1 << 21 };
    size_t count = count_of(list), room = count + MIN(count + !count, LARGEST_STEP);
    if (!list || count == header_of(list)->room)
        header_of(list = reallocate(list, room * size))->room = room;
    header_of(list)->count = count + 1;
    return list;
}
