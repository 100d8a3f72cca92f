/* Stamps allocated pages, and reads the stamps again when the pages are freed. */
#include "parts.h"

#include "descriptors.h"
#include "stamp.h"
#include "string.h"
#include "util.h"

enum { SMALL_ARENA = 512, SHORT_JOB = 600, EDGE = 160, SAMPLE_EVERY = 61, MANY_RANGES = 64 };

static size_t stride, lowest_frame;

/* Filling every byte of a large arena would take seconds. There, the arena's ends are watched,
 * where records are usually kept, the ends of each block, and a sample of the rest. */
static bool is_watched(const struct lab *lab, size_t frame) {
    return frame < lowest_frame + EDGE || frame + EDGE >= lab->job->span ||
           lab->job->span <= SMALL_ARENA || frame % SAMPLE_EVERY == 0;
}

enum { NOT_STAMPED, STAMPED, STAMPED_AND_REFERENCED }; /* in lab->stamps */

static bool is_reserved(const struct lab *lab, size_t frame) {
    return frame_state(lab->origin + frame - nbase) == FRAME_RESERVED;
}

/* Takes a reference, as mapping the page would. A manager that keeps something of its own in `ref`
 * has left it above 0, and is left alone. */
static bool take_reference(const struct lab *lab, size_t frame) {
    int *ref = descriptor_ref(page_at(lab, frame));
    if (!(lab->job->flags & LAB_WATCH_DESCRIPTORS) || *ref != 0)
        return false;
    *ref = 1;
    return true;
}

/* False if the reference had changed. */
static bool drop_reference(const struct lab *lab, size_t frame) {
    int *ref = descriptor_ref(page_at(lab, frame));
    lab->job->spoiled_descriptor = *ref != 1;
    *ref = 0;
    return !lab->job->spoiled_descriptor;
}

static void *contents_of(const struct lab *lab, size_t frame) {
    return KADDR((lab->origin + frame) << PGSHIFT);
}

/* Numbers 2i and 2i + 1 are the frames on either side of range i. NOWHERE unless it is reserved. */
static int64_t fence(const struct lab *lab, size_t number) {
    struct frame_range range = lab->ranges[number / 2];
    size_t frame = number % 2 ? range.first + range.count : range.first - 1;
    return frame <= lab->job->span && is_reserved(lab, frame) ? (int64_t)frame : NOWHERE;
}

static size_t fence_stride(const struct lab *lab) {
    return lab->job->range_count > MANY_RANGES ? STAMP_SOME_WORDS : STAMP_EVERY_WORD;
}

void watch_start(const struct lab *lab) {
    bool small = lab->job->span <= SMALL_ARENA && lab->job->op_count <= SHORT_JOB;
    stride =
        small || (lab->job->flags & LAB_WATCH_EVERY_WORD) ? STAMP_EVERY_WORD : STAMP_SOME_WORDS;
    memset(lab->stamps, NOT_STAMPED, lab->job->span);
    lowest_frame = lab_lowest_frame(lab);
    for (size_t i = 0; i < lab->job->range_count; i++) /* a range is no fence for its neighbour */
        ledger_set_free(
            (struct frame_range){lab->origin + lab->ranges[i].first - nbase, lab->ranges[i].count});
    for (size_t i = 0; i < 2 * lab->job->range_count; i++) {
        if (fence(lab, i) == NOWHERE)
            continue;
        stamp_write(contents_of(lab, (size_t)fence(lab, i)), 0, fence_stride(lab));
        take_reference(lab, (size_t)fence(lab, i));
    }
}

void watch_allocated(const struct lab *lab, size_t frame, size_t count) {
    for (size_t first = frame; count > 0 && frame < lab->job->span; frame++, count--) {
        bool at_an_end = frame == first || count == 1;
        if ((at_an_end || is_watched(lab, frame)) && lab->stamps[frame] == NOT_STAMPED &&
            !is_reserved(lab, frame)) {
            stamp_write(contents_of(lab, frame), frame, stride);
            lab->stamps[frame] = take_reference(lab, frame) ? STAMPED_AND_REFERENCED : STAMPED;
        }
    }
}

int64_t watch_release(const struct lab *lab, size_t frame, size_t count) {
    for (; count > 0 && frame < lab->job->span; frame++, count--) {
        uint8_t state = lab->stamps[frame];
        if (state == NOT_STAMPED)
            continue;
        if (!stamp_intact(contents_of(lab, frame), frame, stride) ||
            (state == STAMPED_AND_REFERENCED && !drop_reference(lab, frame)))
            return (int64_t)frame;
        lab->stamps[frame] = NOT_STAMPED;
    }
    return NOWHERE;
}

static bool fence_is_intact(const struct lab *lab, size_t frame) {
    if (!stamp_intact(contents_of(lab, frame), 0, fence_stride(lab)))
        return false;
    struct Page *page = page_at(lab, frame);
    if (lab->job->flags & LAB_WATCH_DESCRIPTORS)
        lab->job->spoiled_descriptor = *descriptor_ref(page) != 1 || !descriptor_is_reserved(page);
    return !lab->job->spoiled_descriptor;
}

int64_t watch_end(const struct lab *lab) {
    int64_t spoiled = watch_release(lab, 0, lab->job->span);
    for (size_t i = 0; i < 2 * lab->job->range_count && spoiled == NOWHERE; i++)
        if (fence(lab, i) != NOWHERE && !fence_is_intact(lab, (size_t)fence(lab, i)))
            spoiled = fence(lab, i);
    return spoiled;
}
