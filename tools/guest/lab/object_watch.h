/* kmalloc and kfree for a heap that is being judged. Damage ends the job,
 * through `spoiled_frame`. */
#pragma once

#include "byte_allocator.h"
#include "lab.h"

/* Each returns the object's byte in the arena, NOWHERE, or WILD_POINTER if it does not lie in pages
 * that the heap holds. */
int64_t watched_kmalloc(struct lab *lab, const struct byte_allocator *heap, const struct op *op);
int64_t watched_kfree(struct lab *lab, const struct byte_allocator *heap, const struct op *op);

void check_live_objects(struct lab *lab);
