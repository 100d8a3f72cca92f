/* The cases of the items for byte allocators. items.c lists them. */
#pragma once

#include "judge/case_builder.h"

typedef void case_writer(struct case_builder *builder, size_t index);

case_writer heap_alignment_case, heap_basic_case, heap_sizes_case, heap_contents_case,
    heap_reuse_case, heap_packing_case, heap_exhaustion_case, heap_random_case, heap_large_case,
    heap_absurd_case, heap_calloc_case, heap_realloc_case;
