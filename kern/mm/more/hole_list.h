/* One list of holes, linked through their first pages, and the orders in which it can be kept. */
#pragma once

#include "holes.h"
#include "machine.h"

extern list_entry_t holes;

static inline struct Page *hole_at(list_entry_t *entry) {
    return le2page(entry, page_link);
}

/* Visits the holes from entry `first` up to, but not including, entry `end`. */
#define for_each_hole(hole, first, end)                                                            \
    for (struct Page *hole = hole_at(first);                                                       \
         &hole->page_link != (end) && (note_hole_examined(hole), true);                            \
         hole = hole_at(hole->page_link.next))

static inline struct Page *first_fitting_hole(list_entry_t *first, list_entry_t *end, size_t n) {
    for_each_hole (hole, first, end)
        if (hole_length(hole) >= n)
            return hole;
    return NULL;
}

void hole_list_init(void);

/* Allocates from `hole`, if there is one. The remainder keeps the hole's place in the list. */
struct Page *hole_list_take(struct Page *hole, size_t n);

/* Frees a run and unlinks the holes that it joins. The caller links the result. */
struct Page *hole_list_merge(struct Page *base, size_t n);

/* For a list in address order. The first returns the merged hole; the others suit a vtable. */
struct Page *address_list_insert(struct Page *base, size_t n);
void address_list_free_pages(struct Page *base, size_t n);
void address_list_init_memmap(struct Page *base, size_t n);

/* For a list in size order, where equal holes stand in address order. */
enum size_order { ASCENDING, DESCENDING };
struct Page *size_list_take(struct Page *hole, size_t n, enum size_order order);
void size_list_free_pages(struct Page *base, size_t n, enum size_order order);
