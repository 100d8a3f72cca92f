/* A circular doubly linked list whose links live inside the items. */
#pragma once

#include "defs.h"

typedef struct list_entry {
    struct list_entry *prev, *next;
} list_entry_t;

#define list_for_each(entry, head)                                                                 \
    for (list_entry_t *entry = (head)->next; entry != (head); entry = entry->next)

static inline void list_init(list_entry_t *head) {
    head->prev = head->next = head;
}

static inline bool list_empty(const list_entry_t *head) {
    return head->next == head;
}

static inline list_entry_t *list_next(const list_entry_t *entry) {
    return entry->next;
}

static inline list_entry_t *list_prev(const list_entry_t *entry) {
    return entry->prev;
}

static inline void list_link_between(list_entry_t *prev, list_entry_t *next, list_entry_t *entry) {
    prev->next = next->prev = entry;
    entry->prev = prev;
    entry->next = next;
}

static inline void list_add_after(list_entry_t *at, list_entry_t *entry) {
    list_link_between(at, at->next, entry);
}

static inline void list_add_before(list_entry_t *at, list_entry_t *entry) {
    list_link_between(at->prev, at, entry);
}

static inline void list_add(list_entry_t *at, list_entry_t *entry) {
    list_add_after(at, entry);
}

/* The entry keeps its own links, so a loop can go on from it. */
static inline void list_del(list_entry_t *entry) {
    list_entry_t *prev = entry->prev, *next = entry->next;
    prev->next = next;
    next->prev = prev;
}

static inline void list_del_init(list_entry_t *entry) {
    list_del(entry);
    list_init(entry);
}
