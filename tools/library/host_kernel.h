/* What the kernel's files ask of their machine, for a kernel that is not ours. */
#pragma once

#include "defs.h"

#define NEAR_GP
#define READ_MOSTLY
#define WEAK
#define ppn_t size_t

enum { CACHE_LINE = 64 };

/* The caller's lock is held throughout, so these have nothing to do. */
typedef int intr_state_t;

struct spinlock {
    char unused;
};

#define spin_lock_intr_save(lock) ((void)(lock), 0)
#define spin_unlock_intr_restore(lock, state) ((void)(lock), (void)(state))
#define spin_is_held(lock) ((void)(lock), false)
#define load_shared(word) (word)
#define store_shared(word, value) ((word) = (value))

/* There is no reclaimer, there are no page tables, and nobody listens to events. */
#define tables_map_any(run, frame) false
#define pmm_reclaim(n) false
#define alloc_under_lock(allocate, n) allocate(n)
#define report_event(kind, page, length, other)                                                    \
    ((void)(kind), (void)(page), (void)(length), (void)(other))

/* Between the caller's addresses and those of our frames. */
void *address_of(uintptr_t pa);
uintptr_t frame_address_of(uintptr_t address);

#define KADDR(pa) address_of(pa)
#define PADDR(kva) frame_address_of((uintptr_t)(kva))

/* For a fault in the allocator itself, after which it cannot go on. */
__attribute__((noreturn)) void give_up(const char *why, ...);

#define panic(...) give_up(__VA_ARGS__)
#define assert(condition) ((condition) ? (void)0 : give_up("pmmlab: assertion failed: " #condition))
