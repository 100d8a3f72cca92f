/* A sound SLUB in a student's style. edits.txt derives the other test heaps from it. */
#include <pmm.h>
#include <string.h>

enum { KINDS = 9, SMALLEST = 8, LARGEST = 2048 };

/* It stands at the start of a slab's page, or of a large object's first page. */
struct slab {
    list_entry_t link;
    void *free_slots;
    size_t size, live, page_count;
};

static list_entry_t partial[KINDS];

void slub_init(void) {
    for (int kind = 0; kind < KINDS; kind++)
        list_init(&partial[kind]);
}

static int kind_of(size_t size) {
    int kind = 0;
    while ((size_t)SMALLEST << kind < size)
        kind++;
    return kind;
}

static struct slab *new_slab(size_t size, size_t page_count) {
    struct Page *page = alloc_pages(page_count);
    if (!page)
        return NULL;
    struct slab *slab = KADDR(page2pa(page));
    *slab = (struct slab){.size = size, .page_count = page_count};
    return slab;
}

static void cut_slots(struct slab *slab) {
    char *end = (char *)slab + PGSIZE;
    for (char *slot = (char *)(slab + 1); slot + slab->size <= end; slot += slab->size) {
        *(void **)slot = slab->free_slots;
        slab->free_slots = slot;
    }
}

static void *alloc_large(size_t size) {
    if (size > 1UL << 30)
        return NULL;
    struct slab *slab = new_slab(size, (size + sizeof(*slab) + PGSIZE - 1) / PGSIZE);
    return slab ? slab + 1 : NULL;
}

void *kmalloc(size_t size) {
    if (size > LARGEST)
        return alloc_large(size);
    int kind = kind_of(size);
    if (list_empty(&partial[kind])) {
        struct slab *fresh = new_slab((size_t)SMALLEST << kind, 1);
        if (!fresh)
            return NULL;
        cut_slots(fresh);
        list_add(&partial[kind], &fresh->link);
    }
    struct slab *slab = to_struct(list_next(&partial[kind]), struct slab, link);
    void *object = slab->free_slots;
    slab->free_slots = *(void **)object;
    slab->live++;
    if (!slab->free_slots)
        list_del(&slab->link);
    return object;
}

void kfree(void *object) {
    if (!object)
        return;
    struct slab *slab = (struct slab *)ROUNDDOWN((uintptr_t)object, PGSIZE);
    if (slab->size <= LARGEST) {
        if (!slab->free_slots)
            list_add(&partial[kind_of(slab->size)], &slab->link);
        *(void **)object = slab->free_slots;
        slab->free_slots = object;
        if (--slab->live > 0)
            return;
        list_del(&slab->link);
    }
    free_pages(pa2page(PADDR(slab)), slab->page_count);
}
