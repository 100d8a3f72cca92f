/* The vtable of an allocator of bytes. Each gets its memory from alloc_pages(). */
#pragma once

#include "heap_view.h"

struct byte_allocator {
    const char *name;
    void (*init)(void);          /* forgets every object; call it after the page manager starts */
    void *(*alloc)(size_t size); /* aligned to 8; NULL for size 0, or when memory runs out */
    void (*free)(void *object);  /* takes NULL too */

    /* These are optional. */
    void *(*calloc)(size_t count, size_t size);
    void *(*realloc)(void *object, size_t size);
    void (*find_stray_writes)(void);                       /* at the end of a watched job */
    void (*describe)(void *pages, struct heap_view *view); /* one block that it took */
};

/* SLUB, the list heap as first fit and as best fit, and the plain SLUB. A NULL name ends the table.
 */
extern const struct byte_allocator byte_allocators[];

/* That entry of the table. The kernel around a submission has only the student's, for
 * any number. */
const struct byte_allocator *byte_allocator_numbered(size_t number);
