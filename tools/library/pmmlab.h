/* A page allocator and a heap for any kernel. Pages have 4,096 bytes. */
#ifndef PMMLAB_H
#define PMMLAB_H

#ifndef PMMLAB_NO_STANDARD_HEADERS /* define it if your kernel declares a size_t of its own */
#include <stddef.h>
#endif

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

/* The memory from `start` up to `end`. */
struct pmmlab_range {
    void *start, *end;
};

/* Takes over one range, or several in any order, and keeps its records in the largest. Returns 0 if
 * done. Call one of them once, before anything else: a second start is refused. */
int pmmlab_init(void *start, void *end, const struct pmmlab_hooks *hooks);
int pmmlab_init_ranges(const struct pmmlab_range *ranges, size_t count,
                       const struct pmmlab_hooks *hooks);

/* n adjacent pages, or NULL. Free them all at once, with the same n. */
void *pmmlab_alloc_pages(size_t n);
void pmmlab_free_pages(void *first, size_t n);
size_t pmmlab_free_page_count(void);

/* Aligned to 8 bytes; NULL for 0 bytes, or when memory runs out. Freeing NULL does nothing. */
void *pmmlab_malloc(size_t bytes);
void pmmlab_free(void *object);

#endif
