/*
 * The culprit is the operation after which the manager first differs from the model. It may be well
 * before the one at which that shows: a free that did not merge is only noticed by a later request.
 */
#pragma once

#include "grader/judge/machine.h"

/* What an earlier operation left behind. */
enum damage {
    DAMAGE_NONE,       /* none was found: the fault is in the call at which it showed */
    DAMAGE_NOT_MERGED, /* every free page can be had, but not as the largest blocks */
    DAMAGE_LOST,       /* a free block cannot be had, and perhaps not even its pages */
    DAMAGE_NOT_FREE,   /* it would hand out pages that are not free */
    DAMAGE_MISLEADS,   /* the next request would go to the wrong hole */
    DAMAGE_CRASHES,    /* the next requests would crash */
};

struct culprit {
    size_t op; /* or AT_START */
    enum damage damage;
    struct frame_range frames; /* those that the damage concerns; may be empty */
    bool was_sound_before;     /* that was tested, and not only assumed */
};

struct culprit find_culprit(struct machine *machine, const struct trace *trace,
                            const struct verdict *verdict);
