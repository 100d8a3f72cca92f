/* How much memory a manager needs for a trace. */
#pragma once

#include "core/outcome.h"
#include "managers.h"

enum { LARGEST_ARENA_MULTIPLE = 16 };

/* The trace's peak in frames, which no arena can be smaller than. */
size_t peak_frames(const struct trace *trace);

/*
 * The smallest single range in which no request fails, or 0 if there is none up to
 * LARGEST_ARENA_MULTIPLE times the peak. Success is not monotonic in the size, so this scans
 * upwards from the peak, `step` frames at a time.
 */
size_t smallest_arena(const struct manager_entry *entry, const struct trace *trace,
                      enum lab_heap heap, size_t step);
