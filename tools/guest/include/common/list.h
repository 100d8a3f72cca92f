/*
 * A submission's list: the plain one of its dialect, or its lab folder's own. When it is graded,
 * each call that changes a list is first shown to submission/list_watch.c, with its line.
 */
#pragma once

#include <plain_list.h>

#ifdef PMMLAB_WATCH_LISTS

#include <pmmlab_list_watch.h>

#define PMMLAB_WATCHED(kind, at, node, call)                                                       \
    ({                                                                                             \
        list_entry_t *pmmlab_at = (at), *pmmlab_node = (node);                                     \
        if (pmmlab_before_list_call(kind, pmmlab_at, pmmlab_node, __FILE__, __LINE__))             \
            call;                                                                                  \
        pmmlab_after_list_call();                                                                  \
    })

/* The brackets around a name call the function, not the macro. */
#define list_add(at, node)                                                                         \
    PMMLAB_WATCHED(PMMLAB_LIST_ADD, at, node, (list_add)(pmmlab_at, pmmlab_node))
#define list_add_after(at, node)                                                                   \
    PMMLAB_WATCHED(PMMLAB_LIST_ADD_AFTER, at, node, (list_add_after)(pmmlab_at, pmmlab_node))
#define list_add_before(at, node)                                                                  \
    PMMLAB_WATCHED(PMMLAB_LIST_ADD_BEFORE, at, node, (list_add_before)(pmmlab_at, pmmlab_node))
#define list_del(node) PMMLAB_WATCHED(PMMLAB_LIST_DEL, 0, node, (list_del)(pmmlab_node))
#define list_del_init(node)                                                                        \
    PMMLAB_WATCHED(PMMLAB_LIST_DEL_INIT, 0, node, (list_del_init)(pmmlab_node))

#endif
