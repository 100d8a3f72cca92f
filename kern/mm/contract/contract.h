/* What a manager's check() is made of. Each tests `pmm_manager`, and panics if it is wrong. */
#pragma once

#include "pmm.h"

/* The rules that hold whatever the policy. */
void check_contract(void);

/*
 * A story is a test in pictures, one character a frame: '.' free, '#' reserved, a letter allocated.
 * Each step shows memory as it must be afterwards.
 */
struct step {
    long action;
    const char *picture;
};

#define START (-1L)  /* a fresh manager; it receives the holes from left to right */
#define FREE (-2L)   /* frees the blocks that are gone from the picture */
#define ALLOC(n) (n) /* an unchanged picture means that it must fail */
#define END 0L, NULL

void check_story(const struct step *story);

/* With one hole of `length`, a request for n must succeed if and only if it fits. */
void check_single_hole(size_t length, size_t n);

/* Runs the twin's check() on this manager, then compares their frames on a random workload. */
void check_twin_of(const struct pmm_manager *twin);

/* A story of regions of 512 frames: '.' is wholly free, 'P' has a pinned page, 'm' only others. */
struct region_step {
    enum { MOVABLE_BLOCKS, PINNED_BLOCKS, REPLACE_MOVABLE } action;
    size_t count; /* of single pages */
    const char *picture;
};

/* It is passed over on a machine that has too little memory for it. */
void check_region_story(const struct region_step *story);
