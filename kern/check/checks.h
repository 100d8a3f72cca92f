/* The checks of the parts above the page managers. Each panics if its part is wrong. */
#pragma once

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
uintptr_t interrupt_state(void);

/* Requires action(argument) to panic with a message that contains `words`. */
void expect_panic(void (*action)(void *), void *argument, const char *words);

/* Has `run_everywhere` call its argument on several harts at once; it returns how many. */
size_t check_smp(size_t (*run_everywhere)(void (*work)(void)), size_t rounds);

/* Without the room, check_edges() leaves out its large arena. */
void check_edges(void);
bool has_room_for_a_large_arena(void);

/* These need the real MMU. */
void check_sv39(void);
void check_compact(void);

/* Needs several harts. A page that one of them remaps must change for all. */
void check_tlb_shootdown(void);

/* Checks every manager and every other part, a line each. It leaves the arena in no useful state.
 */
void run_all_checks(const struct pmm_manager *chosen);
