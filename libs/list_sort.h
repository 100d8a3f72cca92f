/* Sorting a linked list. */
#pragma once

#include "list.h"

static inline void move_before(list_entry_t *at, list_entry_t *entry) {
    list_del(entry);
    list_add_before(at, entry);
}

/* A stable merge sort that needs no memory. */
static inline void list_sort(list_entry_t *head,
                             bool (*comes_before)(list_entry_t *a, list_entry_t *b)) {
    size_t length = 0;
    list_for_each (entry, head)
        length++;
    if (length < 2)
        return;

    list_entry_t first_half;
    list_init(&first_half);
    for (size_t i = 0; i < length / 2; i++)
        move_before(&first_half, head->next);
    list_sort(&first_half, comes_before);
    list_sort(head, comes_before);

    for (list_entry_t *at = head->next; !list_empty(&first_half);) {
        if (at != head && comes_before(at, first_half.next))
            at = at->next;
        else
            move_before(at, first_half.next);
    }
}
