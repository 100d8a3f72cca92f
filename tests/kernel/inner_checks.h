/* Checks of the kernel's inner parts. Unlike those of kern/check, no ordinary boot runs them. */
#pragma once

#include "checks.h"

/* These also run on the host. Each uses `pmm_manager`. */
void check_caches(void); /* SLUB's */
void check_kmalloc(void);
void check_guards(void);

/* One seeded run of check_guards()'s comparison with a naive model. */
void check_guards_once(bool is_trusted, bool has_caches, uint64_t seed, int rounds);

void check_tables(void);
void check_plans(void);
void check_memmap(void);
void check_kernel_map(void);

/* A check that builds a memory map of its own puts the real one back afterwards. */
struct saved_memmap {
    struct segment *segments;
    size_t count, capacity;
};

struct saved_memmap save_memmap(void);
void restore_memmap(struct saved_memmap saved);
