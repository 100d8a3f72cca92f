/* One list of holes, linked through their first pages, and the orders in which it can be kept. */
#pragma once

#include "holes.h"
#include "machine.h"

extern list_entry_t holes;

static inline struct Page *hole_at(list_entry_t *entry) {
    return le2page(entry, page_link);
}

/* The hole at `entry`, or NULL if that is where the search ends. */
static inline struct Page *examine_hole(list_entry_t *entry, const list_entry_t *end) {
    if (entry == end)
        return NULL;
    note_hole_examined(hole_at(entry));
    return hole_at(entry);
}

/* Visits the holes from entry `first` up to, but not including, entry `end`. */
#define for_each_hole(hole, first, end)                                                            \
    for (struct Page *hole = examine_hole(first, end); hole;                                       \
         hole = examine_hole(hole->page_link.next, end))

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
