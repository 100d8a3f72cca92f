/* A sound malloc over mmap, in a student's style. edits.txt derives others from it. */
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { CHUNK = 65536 };

struct block {
    size_t is_used, size;
    struct block *next, *prev;
};

static struct block *first;

static void join(struct block *low) {
    struct block *high = low ? low->next : NULL;
    if (!high || low->is_used || high->is_used || (char *)(low + 1) + low->size != (char *)high)
        return;
    low->size += sizeof(*high) + high->size;
    low->next = high->next;
    if (low->next)
        low->next->prev = low;
}

static struct block *map_block(size_t size) {
    size_t length = (size + sizeof(struct block) + CHUNK - 1) / CHUNK * CHUNK;
    struct block *block = mmap(NULL, length, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANON, -1, 0);
    if (block == MAP_FAILED)
        return NULL;
    *block = (struct block){0, length - sizeof(*block), first, NULL};
    if (first)
        first->prev = block;
    return first = block;
}

static void split(struct block *block, size_t size) {
    if (block->size < size + sizeof(*block) + 8)
        return;
    struct block *rest = (struct block *)((char *)(block + 1) + size);
    *rest = (struct block){0, block->size - size - sizeof(*rest), block->next, block};
    if (rest->next)
        rest->next->prev = rest;
    block->next = rest;
    block->size = size;
}

void *malloc(size_t size) {
    if (size == 0 || size > 1UL << 30)
        return NULL;
    size = (size + 7) & ~7UL;
    struct block *block = first;
    while (block && (block->is_used || block->size < size))
        block = block->next;
    block = block ? block : map_block(size);
    if (!block)
        return NULL;
    split(block, size);
    block->is_used = 1;
    return block + 1;
}

void free(void *object) {
    if (!object)
        return;
    struct block *block = (struct block *)object - 1;
    block->is_used = 0;
    join(block);
    join(block->prev);
}

void *calloc(size_t count, size_t size) {
    if (count == 0 || size == 0 || count > SIZE_MAX / size)
        return NULL;
    void *object = malloc(count * size);
    return object ? memset(object, 0, count * size) : NULL;
}

void *realloc(void *object, size_t size) {
    if (object == NULL)
        return malloc(size);
    size_t old_size = ((struct block *)object - 1)->size;
    if (size <= old_size)
        return object;
    void *larger = malloc(size);
    if (larger) {
        memcpy(larger, object, old_size);
        free(object);
    }
    return larger;
}
