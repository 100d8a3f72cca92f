/* SLUB: caches of equal objects, and kmalloc on top of them. slab.h explains how it works. */
#pragma once

#include "defs.h"

struct kmem_cache;

enum { SLAB_DEBUG = 1 }; /* red zones and poison; panics on an overrun or a write after a free */
enum { KMEM_LARGEST_OBJECT = 32768 };

/* Forgets every cache and creates kmalloc's. The boot has called it. */
void kmalloc_init(unsigned flags);

/* `align` is 0 or a power of two up to a page. NULL for a bad size, or if all caches are taken. */
struct kmem_cache *kmem_cache_create(const char *name, size_t size, size_t align, unsigned flags);
void *kmem_cache_alloc(struct kmem_cache *cache);
void kmem_cache_free(struct kmem_cache *cache, void *object);

/* Gives back the slots and slabs that harts hold ready. Another hart that is running keeps its own.
 */
void kmem_cache_shrink(struct kmem_cache *cache);
void kmem_shrink_all(void);

/* False, with the cache left as it is, while objects are still allocated. */
bool kmem_cache_destroy(struct kmem_cache *cache);

/* NULL for size 0, or when memory runs out. krealloc then leaves the old object alone, unless the
 * size was 0, which frees it. kfree refuses a second free, and a pointer that is not an object. */
void *kmalloc(size_t size);
void *kzalloc(size_t size);
void *krealloc(void *object, size_t size);
void kfree(void *object);

/* Prints every cache in the format of Linux's /proc/slabinfo. */
void slabinfo(void);
