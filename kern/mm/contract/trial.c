/* Makes one call at a time, and compares the answer with the model. */
#include "trial.h"

#include "contract.h"
#include "machine.h"
#include "stamp.h"
#include "stdio.h"
#include "string.h"

char trial_model[CHECK_FRAMES + 1];

static size_t frames, free_frames, stride;
static char request[48]; /* the call being judged */

static void show(const char *label, long first, size_t size) {
    char picture[sizeof(trial_model)];
    memcpy(picture, trial_model, sizeof(picture));
    for (size_t i = (size_t)first; first >= 0 && i < frames && i - (size_t)first < size; i++)
        picture[i] = '*';
    cprintf("  %-9s %s", label, picture);
    if (first == NO_FRAME)
        cprintf("  NULL");
    else if (first != ANY_FRAME)
        cprintf("  frame %ld", first);
    cprintf("\n");
}

__attribute__((noreturn)) static void fail(const char *why, size_t size, long expected,
                                           long actual) {
    cprintf("check %s: FAILED\n  %s: %s\n", pmm_manager->name, request, why);
    show("memory", ANY_FRAME, 0);
    if (expected != ANY_FRAME)
        show("expected", expected, size);
    if (actual != ANY_FRAME)
        show("actual", actual, size);
    panic("%s: %s: %s", pmm_manager->name, request, why);
}

static void verify_count(void) {
    static char why[80];
    size_t reported = pmm_manager->nr_free_pages();
    if (reported == free_frames)
        return;
    snprintf(why, sizeof(why), "nr_free_pages() is %zu, expected %zu", reported, free_frames);
    fail(why, 0, ANY_FRAME, ANY_FRAME);
}

void trial_start(size_t count, size_t stamp_stride) {
    assert(count <= CHECK_FRAMES);
    frames = count;
    free_frames = 0;
    stride = stamp_stride;
    memset(trial_model, '#', frames);
    trial_model[frames] = '\0';
    arena_start(pmm_manager, (struct frame_range){check_area.first, frames});
    snprintf(request, sizeof(request), "init()");
    verify_count();
}

static void mark_free(size_t first, size_t count) {
    memset(&trial_model[first], '.', count);
    free_frames += count;
    verify_count();
}

void trial_add_range(size_t first, size_t count) {
    snprintf(request, sizeof(request), "init_memmap(frame %zu, %zu)", first, count);
    intr_state_t interrupts = intr_save();
    arena_add((struct frame_range){nbase + first, count});
    intr_restore(interrupts);
    mark_free(first, count);
}

static bool all_free(size_t first, size_t size) {
    for (size_t i = 0; i < size; i++)
        if (first + i >= frames || trial_model[first + i] != '.')
            return false;
    return true;
}

/* A manager that rounds also aligns its blocks to their size. */
static size_t alignment_of(size_t size) {
    return pmm_manager->block_size ? size : 1;
}

static long lowest_place_for(size_t size) {
    for (size_t first = 0; size > 0 && first < frames; first++)
        if (all_free(first, size) && (nbase + first) % alignment_of(size) == 0)
            return (long)first;
    return NO_FRAME;
}

static void judge_placement(const struct Page *block, size_t size, long expected) {
    long actual = block ? (long)(block - pages) : NO_FRAME;
    if (block && (actual < 0 || size == 0 || !all_free((size_t)actual, size)))
        fail("the block is not inside free memory", size, expected, actual);
    if (expected != ANY_FRAME && actual != expected)
        fail("the policy requires another result", size, expected, actual);
    if (!block && lowest_place_for(size) != NO_FRAME)
        fail("it failed although a hole fits", size, lowest_place_for(size), actual);
    if (block && page2ppn(block) % alignment_of(size))
        fail("the block is not aligned to its size", size, lowest_place_for(size), actual);
}

long trial_alloc(size_t n, char letter, long expected) {
    snprintf(request, sizeof(request), "alloc_pages(%zu)", n);
    size_t size = pmm_block_size(n);
    intr_state_t interrupts = intr_save(); /* as under the lock, where a loop is noticed soon */
    struct Page *block = pmm_manager->alloc_pages(n);
    intr_restore(interrupts);
    judge_placement(block, size, expected);
    for (size_t i = 0; block && i < size; i++) {
        trial_model[block + i - pages] = letter;
        stamp_write(page2kva(block + i), page2ppn(block + i), stride);
        free_frames--;
    }
    verify_count();
    return block ? (long)(block - pages) : NO_FRAME;
}

void trial_free(size_t first, size_t n) {
    snprintf(request, sizeof(request), "free_pages(frame %zu, %zu)", first, n);
    size_t size = pmm_block_size(n);
    for (size_t i = first; i < first + size; i++)
        if (!stamp_intact(page2kva(&pages[i]), nbase + i, stride))
            fail("the manager wrote to this page while it was allocated", 1, ANY_FRAME, (long)i);
    intr_state_t interrupts = intr_save();
    pmm_manager->free_pages(&pages[first], n);
    intr_restore(interrupts);
    mark_free(first, size);
}

/* ---- Stories: contract.h describes their pictures ---- */

static bool becomes_free(const char *picture, size_t frame) {
    return picture[frame] == '.' && trial_model[frame] != '.';
}

/* Passes each run that the picture frees to `release`: block by block if the manager needs that. */
static void release_runs(const char *picture, void (*release)(size_t first, size_t count)) {
    for (size_t first = 0; picture[first]; first++) {
        size_t end = first;
        while (becomes_free(picture, end) &&
               (!pmm_manager->block_size || trial_model[end] == trial_model[first]))
            end++;
        if (end > first)
            release(first, end - first);
    }
}

static void allocate(const char *picture, size_t n) {
    size_t first = 0;
    while (picture[first] && picture[first] == trial_model[first])
        first++;
    trial_alloc(n, picture[first], picture[first] ? (long)first : NO_FRAME);
}

void check_story(const struct step *story) {
    for (const struct step *step = story; step->picture; step++) {
        if (step->action == START) {
            trial_start(strlen(step->picture), STAMP_SOME_WORDS);
            release_runs(step->picture, trial_add_range);
        } else if (step->action == FREE) {
            release_runs(step->picture, trial_free);
        } else {
            allocate(step->picture, (size_t)step->action);
        }
        if (strcmp(step->picture, trial_model) != 0)
            panic("%s: expected %s, actual %s", pmm_manager->name, step->picture, trial_model);
    }
}
