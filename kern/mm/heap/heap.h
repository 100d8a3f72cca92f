/* The linked-list heap: the textbook malloc, on pages from the page manager. */
#pragma once

#include "defs.h"

enum heap_policy { HEAP_FIRST_FIT, HEAP_BEST_FIT };

/* Sets the policy. The boot has called it with HEAP_FIRST_FIT. */
void heap_init(enum heap_policy policy);

void *heap_alloc(size_t size); /* aligned to 8; NULL for size 0, or when memory runs out */
void heap_free(void *pointer);

/* Prints the free list. */
void heap_print(void);
