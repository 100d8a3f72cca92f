/*
 * What a page manager promises. make prove holds every manager to this, in every state that it can
 * reach. There are no lists and no descriptors here: memory is a set of frames, with a bit for
 * each.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum policy { FIRST_FIT, NEXT_FIT, BEST_FIT, WORST_FIT, ANY_FIT, BUDDY, ANY_BUDDY };

enum { MOST_FRAMES = 62, REFUSED = -1 };

struct spec {
    uint64_t given;  /* the frames that init_memmap() has been given */
    uint64_t free;   /* those of them that are not allocated */
    uint64_t starts; /* for a buddy: the first frame of each allocated block */
    uint64_t rover;  /* for next fit: the frame after the last block that was handed out */
};

/* The set of n frames from `first` on. */
static inline uint64_t run(uint64_t first, uint64_t n) {
    return ((1ULL << n) - 1) << first;
}

static inline bool is_free(struct spec spec, uint64_t first, uint64_t n) {
    return first + n <= MOST_FRAMES && (spec.free & run(first, n)) == run(first, n);
}

/* A fit hands out what was asked for. A buddy rounds that up to a power of two. */
static inline uint64_t frames_for(enum policy policy, uint64_t n) {
    uint64_t size = policy >= BUDDY && n <= MOST_FRAMES ? 1 : n;
    while (size < n)
        size *= 2;
    return size;
}

/*
 * How many free frames start here as one piece; 0 if no piece starts here. Free neighbours always
 * merge, so a fit's piece is a whole hole. A buddy's is the largest block that starts at a multiple
 * of its own size.
 */
static inline uint64_t piece_at(enum policy policy, struct spec spec, uint64_t frame) {
    uint64_t size = 0;
    if (policy >= BUDDY) {
        for (uint64_t block = 1; is_free(spec, frame & -block, block); block *= 2)
            size = block;
        return size && frame % size == 0 ? size : 0;
    }
    while (is_free(spec, frame + size, 1))
        size++;
    return frame > 0 && is_free(spec, frame - 1, 1) ? 0 : size;
}

/* A policy is only this: which of the pieces that fit does it like best? Lower is better. */
static inline int64_t rank(enum policy policy, struct spec spec, uint64_t first, uint64_t size) {
    switch (policy) {
    case BEST_FIT:
    case BUDDY:
        return (int64_t)size;
    case WORST_FIT:
        return -(int64_t)size;
    case NEXT_FIT:
        return first + size <= spec.rover; /* a hole behind the rover must wait for the wrap */
    default:
        return 0;
    }
}

/* The first frame of the best piece for this many frames, or REFUSED. Of equals, the lowest. */
static inline int64_t best_piece(enum policy policy, struct spec spec, uint64_t needed) {
    int64_t best = REFUSED, best_rank = INT64_MAX;
    for (uint64_t frame = 0; needed <= MOST_FRAMES && spec.free >> frame;) {
        uint64_t size = piece_at(policy, spec, frame);
        if (size >= needed && rank(policy, spec, frame, size) < best_rank) {
            best = (int64_t)frame;
            best_rank = rank(policy, spec, frame, size);
        }
        frame += size ? size : 1;
    }
    return best;
}

/* The promise that alloc_pages(n) breaks if it answers with this frame; NULL if it keeps them all.
 */
static inline const char *broken_promise(enum policy policy, struct spec spec, uint64_t n,
                                         int64_t answer) {
    uint64_t needed = frames_for(policy, n), frame = (uint64_t)answer;
    int64_t best = best_piece(policy, spec, needed);
    if (answer == REFUSED)
        return best == REFUSED ? 0 : "A request fails only if nothing fits.";
    if (needed > MOST_FRAMES || !is_free(spec, frame, needed))
        return "The frames that are handed out were free.";
    if (policy >= BUDDY && frame % needed != 0)
        return "A buddy's block starts at a multiple of its size.";
    if (policy == BUDDY && piece_at(BUDDY, spec, frame) != piece_at(BUDDY, spec, (uint64_t)best))
        return "A buddy takes the start of one of the smallest free blocks that fit.";
    if (policy < ANY_FIT && answer != best)
        return "A fit takes the low end of its policy's hole, and of equal holes the lowest.";
    return 0;
}

static inline const char *broken_count(struct spec spec, uint64_t nr_free_pages) {
    bool is_right = nr_free_pages == (uint64_t)__builtin_popcountll(spec.free);
    return is_right ? 0 : "nr_free_pages() is the number of free frames.";
}

/* What a caller may free. A fit takes back any allocated run, and a buddy only a whole block. */
static inline bool may_free(enum policy policy, struct spec spec, uint64_t first, uint64_t n) {
    uint64_t size = frames_for(policy, n), allocated = spec.given & ~spec.free;
    if (n == 0 || size > MOST_FRAMES || first > MOST_FRAMES - size)
        return false;
    if ((allocated & run(first, size)) != run(first, size))
        return false;
    bool goes_on = (allocated & ~spec.starts) >> (first + size) & 1;
    return policy < BUDDY || ((spec.starts & run(first, size)) == run(first, 1) && !goes_on);
}

/* ---- What each call changes ---- */

static inline struct spec after_range(struct spec spec, uint64_t first, uint64_t n) {
    spec.given |= run(first, n);
    spec.free |= run(first, n);
    return spec;
}

static inline struct spec after_alloc(enum policy policy, struct spec spec, uint64_t first,
                                      uint64_t n) {
    spec.free &= ~run(first, frames_for(policy, n));
    if (policy >= BUDDY)
        spec.starts |= run(first, 1);
    if (policy == NEXT_FIT)
        spec.rover = first + n;
    return spec;
}

static inline struct spec after_free(enum policy policy, struct spec spec, uint64_t first,
                                     uint64_t n) {
    spec.free |= run(first, frames_for(policy, n));
    spec.starts &= ~run(first, 1);
    return spec;
}
