/* Objects from kmalloc, the plain SLUB, the list heap and caches of their own. */
#include "byte_allocator.h"
#include "heap.h"
#include "kmalloc.h"
#include "model.h"

enum { OBJECTS = 48, BURST = 40, CACHES = 4, IN_A_CACHE = 3 };

static struct object {
    char *bytes;
    size_t size;
    uint8_t pattern;
    const struct byte_allocator *heap;
} held[OBJECTS];

/* Races need two harts in one slab or chunk. So half of the programs keep to one heap, one size and
 * a few objects. */
static struct focus {
    const struct byte_allocator *heap;
    size_t size, objects;
} focus;

static struct focus draw_focus(void) {
    static const size_t sizes[] = {24, 500, 500, 2000, 2000, 4096, 9000, 14000};
    static const size_t heaps[] = {0, 0, 1, 3}; /* as enum lab_heap numbers them */
    size_t size = draw(8) ? sizes[draw(LENGTH(sizes))] : PGSIZE - draw(48); /* nearly a page */
    return (struct focus){byte_allocator_numbered(heaps[draw(LENGTH(heaps))]), size, 2 + draw(8)};
}

static void start(void) {
    focus = draw(2) ? draw_focus() : (struct focus){0};
}

static struct object taken(void *bytes, size_t size, const struct byte_allocator *heap) {
    struct object object = {bytes, size, (uint8_t)draw(256), heap};
    if (bytes) {
        EXPECT((uintptr_t)bytes % 8 == 0);
        EXPECT(holder_of(pa2page((uintptr_t)bytes + size - 1 - va_pa_offset)));
        memset(bytes, object.pattern, size);
    }
    return object;
}

static struct object take(const struct byte_allocator *heap, size_t size) {
    size_t refused = refusals();
    void *bytes = heap->alloc(size);
    EXPECT(bytes || refusals() > refused);
    return taken(bytes, size, heap);
}

static void resize(struct object *object) {
    size_t size = 1 + draw(2 * MIN(object->size, 9000));
    void *bytes = krealloc(object->bytes, size);
    if (!bytes)
        return;
    expect_filled(bytes, MIN(size, object->size), object->pattern);
    *object = taken(bytes, size, object->heap);
}

static void give_back(struct object *object) {
    if (!object->bytes)
        return;
    expect_filled(object->bytes, object->size, object->pattern);
    object->heap->free(object->bytes);
    if (interleaving == TURNS && draw(8) == 0)
        EXPECT(catch_panic(object->heap->free, object->bytes));
    object->bytes = NULL;
}

/* None of this may change the object, or its frame's owner. */
static void misuse_and_map(const struct object *object, size_t thing) {
    struct Page *page = pa2page(PADDR(object->bytes));
    size_t holder = holder_of(page);
    uintptr_t va = 7 * level_size(MEGAPAGE_LEVEL) + thing * PGSIZE;
    EXPECT(is_refused(page, 1));
    EXPECT(catch_panic(object->heap->alloc == kmalloc ? heap_free : kfree, object->bytes));
    EXPECT(object->size <= 8 || catch_panic(object->heap->free, object->bytes + 8));
    EXPECT(page_insert(root, page, va, PTE_R) != -E_INVAL);
    page_remove(root, va);
    EXPECT(holder_of(page) == holder);
}

/* More than a hart keeps, so that slabs pass between the harts. */
static void take_a_burst(const struct byte_allocator *heap, size_t size) {
    struct object burst[BURST];
    for (size_t i = 0; i < BURST; i++)
        burst[i] = take(heap, size);
    for (size_t i = 0; i < BURST; i++)
        give_back(&burst[i * 7 % BURST]);
}

static void step(size_t thing) {
    struct object *object = &held[thing];
    struct focus now = focus.heap ? focus : draw_focus();
    if (object->bytes && object->heap->alloc == kmalloc && draw(4) == 0)
        resize(object);
    else if (object->bytes && draw(8) == 0)
        misuse_and_map(object, thing);
    else if (object->bytes)
        give_back(object);
    else if (draw(12) == 0)
        take_a_burst(now.heap, MIN(now.size, 2000));
    else
        *object = take(now.heap, now.size);
    if (focus.heap && thing >= focus.objects)
        give_back(object);
}

static void release(size_t thing) {
    give_back(&held[thing]);
}

const struct kind objects = {OBJECTS, 5, step, release, start};

static struct own_cache {
    struct kmem_cache *cache;
    struct object objects[IN_A_CACHE];
} own_caches[CACHES];

static void destroy(size_t thing) {
    struct own_cache *own = &own_caches[thing];
    struct kmem_cache *cache = own->cache;
    if (!cache)
        return;
    if (own->objects[0].bytes)
        EXPECT(!kmem_cache_destroy(cache));
    for (size_t i = 0; i < IN_A_CACHE; i++)
        give_back(&own->objects[i]);
    own->cache = NULL;
    EXPECT(kmem_cache_destroy(cache));
}

static void create_or_destroy(size_t thing) {
    struct own_cache *own = &own_caches[thing];
    if (own->cache) {
        destroy(thing);
        return;
    }
    size_t size = 8 + draw(1500);
    struct kmem_cache *cache = kmem_cache_create("own", size, 0, draw(4) ? 0 : SLAB_DEBUG);
    EXPECT(cache);
    for (size_t other = 0; other < CACHES; other++)
        EXPECT(own_caches[other].cache != cache);
    own->cache = cache;
    for (size_t i = 0; i < IN_A_CACHE; i++)
        own->objects[i] = taken(kmem_cache_alloc(cache), size, byte_allocator_numbered(0));
}

const struct kind caches = {CACHES, 2, create_or_destroy, destroy, NULL};
