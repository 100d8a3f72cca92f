/* The functions of a byte allocator, found by their names and signatures. */
#pragma once

#include "defs.h"

struct heap_entries {
    char *alloc, *free;            /* both NULL if the code has no heap */
    char *init, *calloc, *realloc; /* each may be NULL */
    bool free_takes_a_size;
};

/* `named` is NULL, or what --entry gave: ALLOC,FREE[,INIT]. */
struct heap_entries find_heap_entries(const char *code, const char *named);
