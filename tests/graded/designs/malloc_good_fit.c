/* A sound malloc that merges only when nothing fits, and passes over a hole that only just fits.
 * Its chunks double in size. */
#include <stdlib.h>
#include <sys/mman.h>

enum { FIRST_CHUNK = 8192, LARGEST_CHUNK = 1 << 20 };

struct block {
    size_t size, is_free;
    struct block *next;
};

static struct block *blocks;
static size_t chunk_size = FIRST_CHUNK;

static char *end_of(struct block *block) {
    return (char *)(block + 1) + block->size;
}

static struct block *find_hole(size_t size, int merges) {
    for (struct block *block = blocks; block; block = block->next) {
        while (merges && block->is_free && (char *)block->next == end_of(block) &&
               block->next->is_free) {
            block->size += sizeof(*block) + block->next->size;
            block->next = block->next->next;
        }
        if (block->is_free && block->size >= size + size / 16)
            return block;
    }
    return NULL;
}

static struct block *map_chunk(size_t length) {
    struct block *block = mmap(NULL, length, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANON, -1, 0);
    if (block == MAP_FAILED)
        return NULL;
    *block = (struct block){length - sizeof(*block), 1, blocks};
    chunk_size *= chunk_size < LARGEST_CHUNK ? 2 : 1;
    return blocks = block;
}

void *malloc(size_t size) {
    if (size > 1UL << 30)
        return NULL;
    size = (size + 7) & ~7UL;
    struct block *block = find_hole(size, 0);
    block = block ? block : find_hole(size, 1);
    block = block ? block : map_chunk(2 * size < chunk_size ? chunk_size : 2 * size);
    if (!block)
        return NULL;
    if (block->size > size + sizeof(*block)) {
        struct block rest = {block->size - size - sizeof(rest), 1, block->next};
        block->size = size;
        block->next = (struct block *)end_of(block);
        *block->next = rest;
    }
    block->is_free = 0;
    return block + 1;
}

void free(void *object) {
    if (object)
        ((struct block *)object - 1)->is_free = 1;
}
