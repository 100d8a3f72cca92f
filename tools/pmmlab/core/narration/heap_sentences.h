/* The wording for a kmalloc or a kfree. */
#pragma once

#include "core/heap_picture.h"

/* Tells the difference between the two pictures, around the object at `byte`. */
void tell_heap_step(struct buffer *words, const char *name, const struct op *op, uint64_t byte,
                    const struct heap_picture *before, const struct heap_picture *after);
