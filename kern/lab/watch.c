/* Stamps allocated pages, and reads the stamps again when the pages are freed. */
#include "watch.h"

#include "stamp.h"
#include "util.h"

enum { SMALL_ARENA = 512, SHORT_JOB = 600, EDGE = 160, SAMPLE_EVERY = 61 };

static size_t stride, lowest_frame;

/* Filling every byte of a large arena would take seconds. There, the arena's ends are watched,
 * where records are usually kept, the ends of each block, and a sample of the rest. */
static bool is_watched(const struct lab *lab, size_t frame) {
    return frame < lowest_frame + EDGE || frame + EDGE >= lab->job->span ||
           lab->job->span <= SMALL_ARENA || frame % SAMPLE_EVERY == 0;
}

/* A watched job bypasses the guards, so their ledger is free to record which pages hold a stamp. */
static uint8_t *state_of(const struct lab *lab, size_t frame) {
    return &frame_ledger[lab->origin + frame - nbase];
}

static void *contents_of(const struct lab *lab, size_t frame) {
    return KADDR((lab->origin + frame) << PGSHIFT);
}

/* Numbers 2i and 2i + 1 are the frames on either side of range i. NOWHERE unless it is reserved. */
static int64_t fence(const struct lab *lab, size_t number) {
    struct frame_range range = lab->ranges[number / 2];
    size_t frame = number % 2 ? range.first + range.count : range.first - 1;
    return frame <= lab->job->span && *state_of(lab, frame) == FRAME_RESERVED ? (int64_t)frame
                                                                              : NOWHERE;
}

void watch_start(const struct lab *lab) {
    bool small = lab->job->span <= SMALL_ARENA && lab->job->op_count <= SHORT_JOB;
    stride = small ? STAMP_EVERY_WORD : STAMP_SOME_WORDS;
    lowest_frame = lab_lowest_frame(lab);
    for (size_t i = 0; i < 2 * lab->job->range_count; i++)
        if (fence(lab, i) != NOWHERE)
            stamp_write(contents_of(lab, (size_t)fence(lab, i)), 0, STAMP_EVERY_WORD);
}

void watch_allocated(const struct lab *lab, size_t frame, size_t count) {
    for (size_t first = frame; count > 0 && frame < lab->job->span; frame++, count--) {
        bool at_an_end = frame == first || count == 1;
        if ((at_an_end || is_watched(lab, frame)) && *state_of(lab, frame) == FRAME_FREE) {
            stamp_write(contents_of(lab, frame), frame, stride);
            *state_of(lab, frame) = FRAME_BODY;
        }
    }
}

int64_t watch_release(const struct lab *lab, size_t frame, size_t count) {
    for (; count > 0 && frame < lab->job->span; frame++, count--) {
        if (*state_of(lab, frame) != FRAME_BODY)
            continue;
        if (!stamp_intact(contents_of(lab, frame), frame, stride))
            return (int64_t)frame;
        *state_of(lab, frame) = FRAME_FREE;
    }
    return NOWHERE;
}

int64_t watch_end(const struct lab *lab) {
    for (size_t i = 0; i < 2 * lab->job->range_count; i++)
        if (fence(lab, i) != NOWHERE &&
            !stamp_intact(contents_of(lab, (size_t)fence(lab, i)), 0, STAMP_EVERY_WORD))
            return fence(lab, i);
    return watch_release(lab, 0, lab->job->span);
}
