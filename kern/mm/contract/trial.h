/*
 * A test of a manager in which every call is compared with a naive model, a string with one
 * character a frame ('.' free, '#' reserved, a letter allocated). Frames count from the start of
 * the arena.
 */
#pragma once

#include "arena.h"

#define NO_FRAME (-1L)
#define ANY_FRAME (-2L)

extern char trial_model[CHECK_FRAMES + 1];

/* Restarts `pmm_manager` with no memory. `stamp_stride` says how closely live pages are watched. */
void trial_start(size_t frames, size_t stamp_stride);
void trial_add_range(size_t first, size_t count);

/* `expected` is a frame, NO_FRAME for a failure, or ANY_FRAME for whatever the contract allows. */
long trial_alloc(size_t n, char letter, long expected);
void trial_free(size_t first, size_t n);
