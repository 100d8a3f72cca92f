/* descriptors.h for this tree's own struct Page. */
#include "descriptors.h"

bool descriptor_is_reserved(const struct Page *page) {
    return PageReserved(page);
}

int *descriptor_ref(struct Page *page) {
    return &page->ref;
}
