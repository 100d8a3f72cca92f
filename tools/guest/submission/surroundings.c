/* Watches the frames around a heap's pages, and their descriptors, until the heap takes them. */
#include "commands.h"
#include "descriptors.h"
#include "submission.h"

enum { WATCHED_FRAMES = 512 }; /* pages are handed out from the lowest up */

static size_t first_frame;
static struct {
    bool is_watched;
    uint64_t descriptor_sum;
} frames[WATCHED_FRAMES];

/* At an address where changes.c does not see our stores. */
static struct Page *descriptor_of(size_t frame) {
    return KADDR(PADDR(arena_descriptor(frame)));
}

static uint64_t *word_of(size_t frame, bool is_the_last) {
    return (uint64_t *)KADDR((frame + is_the_last) << PGSHIFT) - is_the_last;
}

/* Only the page manager's fields count, since a heap may set up fields of its own in every page. */
static uint64_t sum_of_descriptor(size_t frame) {
    struct descriptor_fields fields = fields_of_descriptor(descriptor_of(frame));
    return (((uint64_t)fields.ref * 31 + fields.flags) * 31 + fields.property) * 31 +
           (uintptr_t)fields.link->prev + (uintptr_t)fields.link->next;
}

void watch_surroundings(void) {
    bool is_wanted =
        job_mailbox && (job_mailbox->job.flags & LAB_WATCH_DESCRIPTORS) && !heap_has_own_pages;
    first_frame = is_wanted ? MAX(lowest_free_frame() - 1, job_mailbox->origin) : 0;
    for (size_t i = 0, frame = first_frame; i < WATCHED_FRAMES; i++, frame++) {
        frames[i].is_watched = is_wanted && frame - job_mailbox->origin < job_mailbox->job.span;
        if (!frames[i].is_watched)
            continue;
        *descriptor_ref(descriptor_of(frame)) = 1; /* so that clearing it shows too */
        *word_of(frame, false) = *word_of(frame, true) = frame;
        frames[i].descriptor_sum = sum_of_descriptor(frame);
    }
}

void stop_watching(size_t frame, size_t n) {
    for (size_t i = frame - first_frame; n > 0 && i < WATCHED_FRAMES; i++, n--) {
        if (frames[i].is_watched)
            *descriptor_ref(descriptor_of(first_frame + i)) = 0;
        frames[i].is_watched = false;
    }
}

void find_stray_writes(void) {
    struct job *job = &job_mailbox->job;
    for (size_t i = 0, frame = first_frame; i < WATCHED_FRAMES && job->spoiled_frame == NOWHERE;
         i++, frame++) {
        if (!frames[i].is_watched)
            continue;
        job->spoiled_descriptor = sum_of_descriptor(frame) != frames[i].descriptor_sum;
        if (job->spoiled_descriptor || *word_of(frame, false) != frame ||
            *word_of(frame, true) != frame) {
            job->spoiled_frame = (int64_t)(frame - job_mailbox->origin);
            job->object_damage = STRAY_WRITE;
        }
    }
}
