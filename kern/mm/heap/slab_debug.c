/*
 * A debug cache wraps every object:
 *
 *     | next free | red zone | object | red zone | size asked for |
 *
 * While it is allocated, everything around the bytes asked for is red. While it is free, all but
 * the link is poison and the size is 0.
 */
#include "slab.h"

#include "string.h"

enum { RED = 0xcc, POISON = 0x6b, WORD = sizeof(size_t) };

size_t slab_debug_slot_size(size_t object_offset, size_t object_size) {
    return object_offset + ROUNDUP(object_size, WORD) + 2 * (size_t)WORD;
}

static size_t *size_field(const struct kmem_cache *cache, char *slot) {
    return (size_t *)(slot + cache->slot_size - WORD);
}

static void fill(const struct kmem_cache *cache, char *slot, int byte, size_t size) {
    memset(slot + WORD, byte, cache->slot_size - 2 * (size_t)WORD);
    *size_field(cache, slot) = size;
}

static void require_bytes(const struct kmem_cache *cache, const char *slot, size_t from, size_t to,
                          int byte, const char *fault) {
    for (size_t i = from; i < to; i++)
        if ((unsigned char)slot[i] != byte)
            panic("%s: %s at byte %ld of object %p", cache->name, fault,
                  (long)i - (long)cache->object_offset,
                  (const void *)(slot + cache->object_offset));
}

static void require_poison(const struct kmem_cache *cache, const char *slot) {
    require_bytes(cache, slot, WORD, cache->slot_size - WORD, POISON, "write after free");
}

void slab_debug_prepare(const struct kmem_cache *cache, char *slab_start) {
    for (size_t i = 0; i < cache->slots_per_slab; i++)
        fill(cache, slab_start + i * cache->slot_size, POISON, 0);
}

void slab_debug_verify_empty(const struct kmem_cache *cache, char *slab_start) {
    for (size_t i = 0; i < cache->slots_per_slab; i++)
        require_poison(cache, slab_start + i * cache->slot_size);
}

void *slab_debug_alloc(struct kmem_cache *cache, size_t size) {
    char *slot = slab_take(cache);
    if (!slot)
        return NULL;
    require_poison(cache, slot);
    fill(cache, slot, RED, size);
    set_next((struct free_slot *)slot,
             NULL); /* or kfree's quick path would take the slot's start */
    return slot + cache->object_offset;
}

size_t slab_debug_size(const struct kmem_cache *cache, void *object) {
    size_t size = *size_field(cache, (char *)object - cache->object_offset);
    if (size == 0)
        refuse_pointer("kfree", object, DOUBLE_FREE);
    if (size > cache->object_size)
        panic("%s: overrun past the red zone of object %p", cache->name, object);
    return size;
}

void slab_debug_free(const struct kmem_cache *cache, void *object) {
    char *slot = (char *)object - cache->object_offset;
    size_t end = cache->object_offset + slab_debug_size(cache, object);
    require_bytes(cache, slot, WORD, cache->object_offset, RED, "underrun");
    require_bytes(cache, slot, end, cache->slot_size - WORD, RED, "overrun");
    fill(cache, slot, POISON, 0);
}
