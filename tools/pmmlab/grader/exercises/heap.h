/* The parts that the exercise of a byte allocator is made of. */
#pragma once

#include "grader/judge/diagnosis.h"

/* heap_items.c */
extern const struct item *const heap_items[], *const list_malloc_items[], heap_random_item;
extern const struct ordinary_work *const work_of_a_heap[];

/* heap_diagnosis.c */
extern const struct fault_words heap_faults[];
struct diagnosis diagnose_heap(struct machine *machine, const struct trace *trace,
                               const struct verdict *verdict);

/* heap_picture.c */
void illustrate_heap(FILE *file, const struct trace *trace, const struct verdict *verdict);

/* heap_entries.c */
extern const struct interface heap_interface;
