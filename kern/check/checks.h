/* The checks of the parts above the page managers. Each panics if its part is wrong. */
#pragma once

#include "machine.h"
#include "sv39.h"

/* Restarts `pmm_manager` with the first `frames` frames of the check area. */
void start_check_arena(size_t frames);

/* These also run on the host. Each uses `pmm_manager`. */
void check_slub(void);
void check_slub_plain(void);
void check_heap(void);

/* A student's heap.c lacks it, and then its address is 0. */
extern const bool heap_keeps_every_promise __attribute__((weak));

/* Allocates, fills, verifies and frees at random, through exhaustion, and ends with
 * nothing held. */
void exercise_byte_allocator(void *(*alloc)(size_t size), void (*release)(void *object));

/* Nonzero if this hart's interrupts are on. A call must leave that as it found it. */
static inline uintptr_t interrupt_state(void) {
    intr_state_t state = intr_save();
    intr_restore(state);
    return state;
}

/* Requires action(argument) to panic with a message that contains `words`. */
void expect_panic(void (*action)(void *), void *argument, const char *words);

/* Has `run_everywhere` call its argument on several harts at once; it returns how many. */
size_t check_smp(size_t (*run_everywhere)(void (*work)(void)), size_t rounds);

void check_edges(void);

/* These need the real MMU. */
void check_sv39(void);
void check_compact(void);

/* Runs check_smp(), and sees that a page which one hart remaps changes for all. */
void check_all_harts(void);

/* Checks every manager and every other part, a line each. It leaves the arena in no useful state.
 */
void run_all_checks(const struct pmm_manager *chosen);
