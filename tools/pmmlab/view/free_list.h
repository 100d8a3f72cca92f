/* The free list, as exercises ask for it. */
#pragma once

#include "core/trace/trace.h"

/* The blocks keep their order, but a buddy's are grouped by size. The caller frees the text. */
char *free_list_in_words(const struct frame_range *blocks, size_t count, const struct trace *trace,
                         bool is_buddy);

void print_free_list(const char *label, const struct frame_range *blocks, size_t count,
                     const struct trace *trace, bool is_buddy);
