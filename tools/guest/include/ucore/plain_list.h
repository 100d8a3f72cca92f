/* ucore's circular list. A submission gets it through ../common/list.h, which watches its use. */
#pragma once

#include <defs.h>

typedef struct list_entry {
    struct list_entry *prev, *next;
} list_entry_t;

static __always_inline void __list_add(list_entry_t *node, list_entry_t *prev, list_entry_t *next) {
    next->prev = node;
    prev->next = node;
    node->next = next;
    node->prev = prev;
}

static __always_inline void __list_del(list_entry_t *prev, list_entry_t *next) {
    prev->next = next;
    next->prev = prev;
}

static __always_inline void list_init(list_entry_t *node) {
    *node = (list_entry_t){node, node};
}

static __always_inline void list_add_after(list_entry_t *at, list_entry_t *node) {
    __list_add(node, at, at->next);
}

static __always_inline void list_add_before(list_entry_t *at, list_entry_t *node) {
    __list_add(node, at->prev, at);
}

static __always_inline void list_add(list_entry_t *at, list_entry_t *node) {
    list_add_after(at, node);
}

static __always_inline void list_del(list_entry_t *node) {
    __list_del(node->prev, node->next);
}

static __always_inline void list_del_init(list_entry_t *node) {
    list_del(node);
    list_init(node);
}

static __always_inline bool list_empty(const list_entry_t *head) {
    return head->next == head;
}

static __always_inline list_entry_t *list_next(const list_entry_t *node) {
    return node->next;
}

static __always_inline list_entry_t *list_prev(const list_entry_t *node) {
    return node->prev;
}
