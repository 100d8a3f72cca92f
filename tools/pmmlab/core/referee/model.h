/* The referee's picture of memory. It is naive on purpose, and shares no code with kern/mm. */
#pragma once

#include "core/owners.h"
#include "core/trace/trace.h"

#define NO_FRAME SIZE_MAX

struct model {
    size_t span;
    char *is_free;
    char *is_seam;  /* the first frame of a range that touches the range below */
    char *is_tail;  /* free, but within a live block's power of two */
    int32_t *owner; /* a block's number, or enum owner */
};

struct model model_of(const struct trace *trace); /* its span is 0 if memory runs out */
void model_destroy(struct model *model);
void model_set_owner(struct model *model, struct frame_range run, int32_t owner);

/* The first hole at or after `from`, which must not be inside one. Its count is 0 at the end. */
struct frame_range model_next_hole(const struct model *model, size_t from);

#define for_each_model_hole(hole, model)                                                           \
    for (struct frame_range hole = model_next_hole(model, 0); hole.count;                          \
         hole = model_next_hole(model, end_of(hole)))

static inline size_t end_of(struct frame_range run) {
    return run.first + run.count;
}

static inline bool run_contains(struct frame_range run, size_t frame) {
    return frame - run.first < run.count;
}

/* The first frame of the run whose flag has this value, or NO_FRAME. */
size_t find_flag(const char *flags, struct frame_range run, bool value);
