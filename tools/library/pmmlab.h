/* A page allocator and a heap for any kernel. Pages have 4,096 bytes. */
#ifndef PMMLAB_H
#define PMMLAB_H

#include <stddef.h>

/*
 * Every call runs between lock() and unlock(), and does nothing else to keep others out. If an
 * interrupt handler allocates, lock() must mask interrupts. Leave both NULL if nothing runs at
 * once.
 *
 * panic() is told of a misuse, with the lock free. If it returns, the call returns too, and nothing
 * has changed.
 */
struct pmmlab_hooks {
    void (*lock)(void);
    void (*unlock)(void);
    void (*panic)(const char *why);
};

/* Takes over the memory from `start` up to `end`, and keeps its records in it. Returns 0 if done.
 */
int pmmlab_init(void *start, void *end, const struct pmmlab_hooks *hooks);

/* n adjacent pages, or NULL. Free them with the same n. */
void *pmmlab_alloc_pages(size_t n);
void pmmlab_free_pages(void *first, size_t n);
size_t pmmlab_free_page_count(void);

/* Aligned to 8 bytes; NULL for 0 bytes, or when memory runs out. Freeing NULL does nothing. */
void *pmmlab_malloc(size_t bytes);
void pmmlab_free(void *object);

#endif
