/* Follows how full each region is: 512 aligned frames, which a megapage needs whole. */
#pragma once

#include "lab.h"

enum { REGION_FRAMES = 512 };

struct region_use {
    uint16_t taken, pinned; /* frames that are not free, and those of them that can never move */
    bool has_reserved;      /* so it can never be whole */
};

/* Start with all of it 0. */
struct regions {
    struct region_use *all; /* NULL if memory ran out */
    size_t count, pinned_count, free_frames;
    size_t
        with_taken[REGION_FRAMES + 1]; /* how many regions have so many taken, and none reserved */
    bool needs_counting;               /* frames have changed hands out of our sight */
};

/* Call it at the start, and after every operation. */
void regions_follow(struct regions *regions, const struct lab *lab);

/* Call it before reading the counts. */
void regions_catch_up(struct regions *regions, const struct lab *lab);

/* The frames that compaction would move, to empty as many regions as free memory would fill. */
size_t frames_to_move(const struct regions *regions);

void regions_destroy(struct regions *regions);
