/* Taking and freeing on one list of tagged holes, in address order or in size order. */
#include "hole_list.h"

list_entry_t holes;

void hole_list_init(void) {
    list_init(&holes);
    note_free_lists(&holes, 1);
    holes_free_pages = 0;
}

struct Page *hole_list_take(struct Page *hole, size_t n) {
    if (!hole || n == 0)
        return NULL;
    if (hole_split(hole, n))
        list_add_after(&hole->page_link, &hole[n].page_link);
    list_del(&hole->page_link);
    return hole;
}

struct Page *hole_list_merge(struct Page *base, size_t n) {
    struct merge merge = hole_merge(base, n);
    if (merge.below)
        list_del(&merge.below->page_link);
    if (merge.above)
        list_del(&merge.above->page_link);
    return merge.hole;
}

static list_entry_t *first_entry_above(const struct Page *page) {
    for_each_hole (hole, holes.next, &holes)
        if (hole > page)
            return &hole->page_link;
    return &holes;
}

struct Page *address_list_insert(struct Page *base, size_t n) {
    struct merge merge = hole_merge(base, n);
    /* A neighbour already marks the place, so only a hole that touches none has to search. */
    if (!merge.below)
        list_add_before(merge.above ? &merge.above->page_link : first_entry_above(base),
                        &base->page_link);
    if (merge.above)
        list_del(&merge.above->page_link);
    return merge.hole;
}

void address_list_free_pages(struct Page *base, size_t n) {
    address_list_insert(base, n);
}

void address_list_init_memmap(struct Page *base, size_t n) {
    pages_unreserve(base, n);
    address_list_insert(base, n);
}

static bool comes_before(const struct Page *a, const struct Page *b, enum size_order order) {
    if (hole_length(a) == hole_length(b))
        return a < b;
    if (order == ASCENDING)
        return hole_length(a) < hole_length(b);
    return hole_length(a) > hole_length(b);
}

static void link_by_size(struct Page *hole, enum size_order order) {
    list_entry_t *successor = &holes;
    for_each_hole (other, holes.next, &holes) {
        if (comes_before(hole, other, order)) {
            successor = &other->page_link;
            break;
        }
    }
    list_add_before(successor, &hole->page_link);
}

struct Page *size_list_take(struct Page *hole, size_t n, enum size_order order) {
    if (!hole || n == 0)
        return NULL;
    list_del(&hole->page_link);
    if (hole_split(hole, n))
        link_by_size(hole + n, order);
    return hole;
}

void size_list_free_pages(struct Page *base, size_t n, enum size_order order) {
    link_by_size(hole_list_merge(base, n), order);
}
