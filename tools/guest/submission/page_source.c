/*
 * The pages that a submitted heap is given. It searches the ledger, and keeps no list of holes.
 *
 * Tidy pages would hide bugs. So while the heap is judged they are full of rubbish, and two blocks
 * lie side by side only when there is no other room.
 */
#include "descriptors.h"
#include "panic.h"
#include "string.h"
#include "submission.h"

enum { MOST_PAGES_OF_RUBBISH = 16 };
enum direction { UPWARDS, DOWNWARDS };

#define NO_INDEX SIZE_MAX

static size_t free_count, lowest_free; /* no index below it is free */

/* A heap's own test may count on getting a page back as it left it, as it would from any fit. */
static bool is_watched(void) {
    return job_mailbox &&
           (job_mailbox->job.flags & (LAB_WATCH_OBJECTS | LAB_OWN_CHECK)) == LAB_WATCH_OBJECTS;
}

static void note_move(enum move_kind kind, size_t index, size_t n, const void *caller) {
    if (!is_watched())
        return;
    record_page_move(kind, nbase + index, n, caller);
    struct lab lab = lab_of_job();
    struct job *job = lab.job;
    if (job->page_move_count < room_for_page_moves(job))
        lab.page_moves[job->page_move_count++] = (struct page_move){
            job->started ? (uint32_t)job->done + 1 : 0,
            (uint32_t)(nbase + index - job_mailbox->origin), (uint32_t)MIN(n, UINT32_MAX), kind};
}

static void forget_pages(void) {
    free_count = 0;
    lowest_free = NO_INDEX;
}

static void add_pages(struct Page *base, size_t n) {
    memset(KADDR(PADDR(base)), 0, n * descriptor_size()); /* where changes.c does not see it */
    ledger_set_free((struct frame_range){descriptor_index(base), n});
    lowest_free = MIN(lowest_free, descriptor_index(base));
    free_count += n;
}

size_t lowest_free_frame(void) {
    while (free_count && !frame_is_free(lowest_free))
        lowest_free++;
    return free_count ? nbase + lowest_free : 0;
}

static bool has_a_held_neighbour(size_t first, size_t n) {
    return frame_is_allocated(first - 1) || frame_is_allocated(first + n);
}

/* A power of two from alloc_pages() is aligned to its size, as from a buddy, for a heap that finds
 * a slab by rounding down. mmap promises no such thing. */
static size_t find_run(size_t n, enum direction direction, bool keeps_apart) {
    size_t alignment = direction == DOWNWARDS || (n & (n - 1)) ? 1 : n;
    size_t low = lowest_free_frame() - nbase, end = npage - nbase, free_in_a_row = 0;
    for (size_t step = 0; step < end - low; step++) {
        size_t index = direction == UPWARDS ? low + step : end - 1 - step;
        free_in_a_row = frame_is_free(index) ? free_in_a_row + 1 : 0;
        size_t first = direction == UPWARDS ? index + 1 - n : index;
        if (free_in_a_row >= n && (nbase + first) % alignment == 0 &&
            !(keeps_apart && has_a_held_neighbour(first, n)))
            return first;
    }
    return NO_INDEX;
}

static size_t find_room(size_t n, enum direction direction) {
    if (n == 0 || n > free_count)
        return NO_INDEX;
    size_t index = is_watched() ? find_run(n, direction, true) : NO_INDEX;
    return index == NO_INDEX ? find_run(n, direction, false) : index;
}

/* Returns the first frame, or 0. */
static size_t hand_out(size_t index, size_t n, const void *caller) {
    note_move(index == NO_INDEX ? PAGES_DENIED : PAGES_TAKEN, index, n, caller);
    if (index == NO_INDEX)
        return 0;
    ledger_set_allocated((struct frame_range){index, n});
    stop_watching(nbase + index, n);
    free_count -= n;
    return nbase + index;
}

size_t take_high_pages(size_t n, const void *caller) {
    return hand_out(find_room(n, DOWNWARDS), n, caller);
}

size_t take_pages_at(size_t frame, size_t n, const void *caller) {
    size_t count = 0;
    while (count < n && frame >= nbase && frame_is_free(frame - nbase + count))
        count++;
    return hand_out(count == n ? frame - nbase : NO_INDEX, n, caller);
}

static struct Page *take_pages(size_t n) {
    size_t frame = hand_out(find_room(n, UPWARDS), n, CALLER);
    if (frame && is_watched())
        memset(KADDR(frame << PGSHIFT), RUBBISH, MIN(n, MOST_PAGES_OF_RUBBISH) * PGSIZE);
    return frame ? arena_descriptor(frame) : NULL;
}

void give_back_frames(size_t first, size_t n, const void *caller) {
    note_move(PAGES_GIVEN_BACK, first - nbase, n, caller);
    add_pages(arena_descriptor(first), n);
}

static void give_back_pages(struct Page *base, size_t n) {
    size_t first = descriptor_index(base);
    if (n == 0 || first >= npage - nbase || base != arena_descriptor(nbase + first))
        panic_from(CALLER, 0, "free_pages(%p, %zu): %s", (void *)base, n,
                   n ? "that is not the address of a struct Page" : "that is no pages");
    for (size_t index = first; index - first < n; index++)
        if (!frame_is_allocated(index))
            panic_from(CALLER, 0, "free_pages of %zu: the heap does not hold frame %ld", n,
                       (long)(nbase + index - (job_mailbox ? job_mailbox->origin : 0)));
    give_back_frames(nbase + first, n, CALLER);
}

static size_t count_pages(void) {
    return free_count;
}

const struct pmm_manager page_source = {.name = "the grader's pages",
                                        .init = forget_pages,
                                        .init_memmap = add_pages,
                                        .alloc_pages = take_pages,
                                        .free_pages = give_back_pages,
                                        .nr_free_pages = count_pages};

/* While the file's own manager has not been given the arena, that is ours to start. */
static void forwarded_init(void) {
    if (heap_has_own_pages)
        forget_pages();
}

/* It stands for any other file's manager, such as default_pmm_manager, that a heap forwards to. */
const struct pmm_manager borrowed_pmm_manager = {.name = "the grader's pages",
                                                 .init = forwarded_init,
                                                 .init_memmap = add_pages,
                                                 .alloc_pages = take_pages,
                                                 .free_pages = give_back_pages,
                                                 .nr_free_pages = count_pages};
