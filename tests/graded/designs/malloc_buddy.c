/* A sound malloc that is a buddy system of bytes, in chunks that it aligns itself. */
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>

enum { LEAST_ORDER = 5, TOP_ORDER = 13, TOP_SIZE = 1 << TOP_ORDER };

struct block {
    size_t size; /* an odd one is free */
    struct block *next;
};

static struct block *lists[TOP_ORDER + 1];

static void *map(size_t length) {
    void *start = mmap(NULL, length, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANON, -1, 0);
    return start == MAP_FAILED ? NULL : start;
}

static void push(struct block *block, int order) {
    *block = (struct block){(1UL << order) + 1, lists[order]};
    lists[order] = block;
}

static struct block *take(int order) {
    struct block *block = lists[order];
    if (block) {
        lists[order] = block->next;
    } else if (order == TOP_ORDER) {
        block = (struct block *)(((uintptr_t)map(2UL * TOP_SIZE) + TOP_SIZE - 1) &
                                 -(uintptr_t)TOP_SIZE);
    } else if ((block = take(order + 1))) {
        push((struct block *)((char *)block + (1UL << order)), order);
    }
    return block;
}

void *malloc(size_t size) {
    if (size > 1UL << 30)
        return NULL;
    int order = LEAST_ORDER;
    while (1UL << order < size + sizeof(struct block))
        order++;
    struct block *block = order > TOP_ORDER ? map(1UL << order) : take(order);
    if (!block)
        return NULL;
    block->size = 1UL << order;
    return block + 1;
}

void free(void *object) {
    if (!object)
        return;
    struct block *block = (struct block *)object - 1;
    int order = __builtin_ctzl(block->size);
    if (order > TOP_ORDER) {
        munmap(block, block->size);
        return;
    }
    for (; order < TOP_ORDER; order++) {
        struct block *buddy = (struct block *)((uintptr_t)block ^ 1UL << order),
                     **link = &lists[order];
        if (buddy->size != (1UL << order) + 1)
            break;
        while (*link != buddy)
            link = &(*link)->next;
        *link = buddy->next;
        block = buddy < block ? buddy : block;
    }
    push(block, order);
}
