/* SLUB as a lesson. kmalloc.h has its tuned twin. */
#pragma once

#include "defs.h"

void *slub_plain_alloc(size_t size); /* aligned to 8; NULL for size 0, or when memory runs out */
void slub_plain_free(void *object);
