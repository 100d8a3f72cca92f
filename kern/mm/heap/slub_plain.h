/* SLUB as a lesson. kmalloc.h has its tuned twin. */
#pragma once

#include "defs.h"

/* Forgets every object. Call it whenever the page manager has been started. */
void slub_plain_init(void);

void *slub_plain_alloc(size_t size); /* aligned to 8; NULL for size 0, or when memory runs out */
void slub_plain_free(void *object);
