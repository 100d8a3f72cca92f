/* The linked-list heap: the textbook malloc, on pages from the page manager. */
#pragma once

#include "defs.h"

enum heap_policy { HEAP_FIRST_FIT, HEAP_BEST_FIT };

/* Forgets every block. Call it whenever the page manager has been started. */
void heap_init(enum heap_policy policy);

void *heap_alloc(size_t size); /* aligned to 8; NULL for size 0, or when memory runs out */
void heap_free(void *pointer);

/* Prints the free list. */
void heap_print(void);
