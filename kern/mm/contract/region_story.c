/* Plays a test whose pictures show regions; contract.h describes them. */
#include "arena.h"
#include "contract.h"
#include "string.h"

enum { REGION_PAGES = 512, MOST_REGIONS = 4 };

static size_t movable_in[MOST_REGIONS], pinned_in[MOST_REGIONS];
static struct Page *oldest, *newest; /* of the movable pages */

static struct Page *take(struct Page *(*allocate)(size_t), size_t *counts) {
    struct Page *page = allocate(1);
    assert(page);
    counts[(size_t)(page - pages) / REGION_PAGES]++;
    return page;
}

static void take_movable(void) {
    newest = take(pmm_manager->alloc_movable_pages, movable_in);
    oldest = oldest ? oldest : newest;
}

static void free_movable(struct Page *page) {
    movable_in[(size_t)(page - pages) / REGION_PAGES]--;
    pmm_manager->free_pages(page, 1);
}

static void play(const struct region_step *step) {
    for (size_t i = 0; i < step->count; i++)
        if (step->action == PINNED_BLOCKS)
            take(pmm_manager->alloc_pages, pinned_in);
        else
            take_movable();
    if (step->action == REPLACE_MOVABLE) {
        free_movable(oldest);
        free_movable(newest);
        take_movable();
    }
}

void check_region_story(const struct region_step *story) {
    size_t count = strlen(story->picture), size = count * REGION_PAGES;
    struct frame_range frames = {ROUNDUP(check_area.first, size), size}; /* one buddy block */
    assert(count <= MOST_REGIONS);
    if (frames.first + frames.count > check_area.first + check_area.count)
        return;
    arena_start(pmm_manager, frames);
    arena_add(frames);
    oldest = NULL;
    memset(movable_in, 0, sizeof(movable_in));
    memset(pinned_in, 0, sizeof(pinned_in));
    for (const struct region_step *step = story; step->picture; step++) {
        char actual[MOST_REGIONS + 1] = "";
        play(step);
        for (size_t i = 0; i < count; i++)
            actual[i] = (char)(pinned_in[i] ? 'P' : movable_in[i] ? 'm' : '.');
        if (strcmp(actual, step->picture) != 0)
            panic("%s: expected %s, actual %s", pmm_manager->name, step->picture, actual);
    }
}
