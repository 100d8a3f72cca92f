/* A sound malloc for CS:APP's memlib.h. Each block has its size at both ends, and free blocks are
 * on lists by powers of two. */
#include <stdint.h>
#include <string.h>

#include "memlib.h"

enum { WORD = 8, TAGS = 2 * WORD, SMALLEST = 4 * WORD, LISTS = 32, IN_USE = 1, GROWTH = 4096 };

struct block {
    size_t tag;
    struct block *next, *previous;
};

static struct block *lists[LISTS];

static size_t size_of(const struct block *block) {
    return block->tag & ~(size_t)IN_USE;
}

static struct block *at(void *address, size_t offset) {
    return (struct block *)((char *)address + offset);
}

static void set_tags(struct block *block, size_t size, size_t in_use) {
    block->tag = size | in_use;
    at(block, size - WORD)->tag = size | in_use;
}

static struct block **list_for(size_t size) {
    size_t index = 0;
    while (size >> index > 1)
        index++;
    return &lists[index];
}

static void add_hole(struct block *hole, size_t size) {
    struct block **list = list_for(size);
    set_tags(hole, size, 0);
    hole->previous = NULL;
    hole->next = *list;
    if (*list)
        (*list)->previous = hole;
    *list = hole;
}

static void remove_hole(struct block *hole) {
    if (hole->previous)
        hole->previous->next = hole->next;
    else
        *list_for(size_of(hole)) = hole->next;
    if (hole->next)
        hole->next->previous = hole->previous;
}

static struct block *merge(struct block *block, size_t size) {
    struct block *above = at(block, size);
    size_t tag_below = ((size_t *)block)[-1];
    if (!(above->tag & IN_USE)) {
        remove_hole(above);
        size += size_of(above);
    }
    if (!(tag_below & IN_USE)) {
        block = (struct block *)((char *)block - tag_below);
        remove_hole(block);
        size += tag_below;
    }
    add_hole(block, size);
    return block;
}

int mm_init(void) {
    size_t *fences = mem_sbrk(TAGS);
    if (fences == (void *)-1)
        return -1;
    fences[0] = IN_USE;
    fences[1] = IN_USE;
    return 0;
}

static struct block *grow(size_t size) {
    char *old_end = mem_sbrk((intptr_t)size);
    if (old_end == (void *)-1)
        return NULL;
    struct block *block = (struct block *)(old_end - WORD);
    at(block, size)->tag = IN_USE;
    return merge(block, size);
}

static struct block *find_hole(size_t size) {
    for (struct block **list = list_for(size); list < lists + LISTS; list++)
        for (struct block *hole = *list; hole; hole = hole->next)
            if (size_of(hole) >= size)
                return hole;
    return grow(size > GROWTH ? size : GROWTH);
}

void *mm_malloc(size_t size) {
    if (size > 1UL << 30)
        return NULL;
    size = size < TAGS ? SMALLEST : (size + TAGS + WORD - 1) / WORD * WORD;
    struct block *block = find_hole(size);
    if (!block)
        return NULL;
    remove_hole(block);
    size_t left = size_of(block) - size;
    if (left >= SMALLEST)
        add_hole(at(block, size), left);
    else
        size += left;
    set_tags(block, size, IN_USE);
    return at(block, WORD);
}

void mm_free(void *object) {
    if (!object)
        return;
    struct block *block = (struct block *)((char *)object - WORD);
    merge(block, size_of(block));
}
