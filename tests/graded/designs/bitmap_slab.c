/* A sound slab allocator with a bitmap in each slab, which never moves a slab between lists. */
#include <pmm.h>
#include <string.h>

enum { CLASSES = 8, SMALLEST = 16, LARGEST = 2048, HEADER = 64 };

struct slab {
    struct slab *next;
    size_t size, page_count;
    uint8_t is_taken[PGSIZE / SMALLEST / 8];
};

static struct slab *slabs[CLASSES];

static struct slab *new_slab(size_t size, size_t page_count) {
    struct Page *page = alloc_pages(page_count);
    if (!page)
        return NULL;
    struct slab *slab = KADDR(page2pa(page));
    *slab = (struct slab){.size = size, .page_count = page_count};
    return slab;
}

static void *take_slot(struct slab *slab) {
    for (size_t slot = 0; HEADER + (slot + 1) * slab->size <= PGSIZE; slot++) {
        if (slab->is_taken[slot / 8] == 0xff)
            slot += 7;
        else if (!(slab->is_taken[slot / 8] >> slot % 8 & 1)) {
            slab->is_taken[slot / 8] |= 1 << slot % 8;
            return (char *)slab + HEADER + slot * slab->size;
        }
    }
    return NULL;
}

void *kmalloc(size_t size) {
    if (size > LARGEST) {
        struct slab *own =
            size < 1UL << 30 ? new_slab(size, (HEADER + size - 1) / PGSIZE + 1) : NULL;
        return own ? (char *)own + HEADER : NULL;
    }
    size_t kind = 0;
    while ((size_t)SMALLEST << kind < size)
        kind++;
    for (struct slab **link = &slabs[kind];; link = &(*link)->next) {
        if (!*link && !(*link = new_slab((size_t)SMALLEST << kind, 1)))
            return NULL;
        void *object = take_slot(*link);
        if (object)
            return object;
    }
}

void kfree(void *object) {
    if (!object)
        return;
    struct slab *slab = (struct slab *)ROUNDDOWN((uintptr_t)object, PGSIZE);
    size_t slot = ((uintptr_t)object % PGSIZE - HEADER) / slab->size;
    if (slab->size > LARGEST)
        free_pages(pa2page(PADDR(slab)), slab->page_count);
    else
        slab->is_taken[slot / 8] &= ~(1 << slot % 8);
}
