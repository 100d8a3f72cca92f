/* The descriptors of this tree's own struct Page. */
#include "descriptors.h"

size_t descriptor_size(void) {
    return sizeof(struct Page);
}

struct Page *descriptors_in(void *storage) {
    return storage;
}

void descriptors_reserve(struct Page *base, size_t n) {
    for (struct Page *page = base; page < base + n; page++) {
        page->flags = 1U << PG_reserved;
        page->property = 0;
        page->slab = (struct page_slab_state){0};
        page->page_link.prev = page->page_link.next = NULL;
    }
}

bool descriptor_is_reserved(const struct Page *page) {
    return PageReserved(page);
}

int *descriptor_ref(struct Page *page) {
    return &page->ref;
}

struct descriptor_fields fields_of_descriptor(struct Page *page) {
    return (struct descriptor_fields){page->flags, page->property, &page->page_link};
}
