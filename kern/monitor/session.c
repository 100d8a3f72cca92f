/* The monitor's state: the manager, its memory, and what the user holds. */
#include "commands.h"

#include "arena.h"
#include "kernel_map.h"
#include "managers.h"
#include "stdio.h"
#include "string.h"
#include "words.h"

struct holding holdings[MAX_HOLDINGS];
struct frame_range frames_in_use;
size_t frame_zero;

static size_t arena_frames; /* 0 for all RAM */

struct holding *find_holding(const char *name) {
    for_each_holding (holding)
        if (holding->release && strcmp(holding->name, name) == 0)
            return holding;
    return NULL;
}

struct holding *holding_called(const char *name) {
    struct holding *holding = find_holding(name);
    if (!holding)
        cprintf("nothing called '%s' is allocated\n", name);
    return holding;
}

struct holding *unused_holding(void) {
    for_each_holding (holding)
        if (!holding->release)
            return holding;
    cprintf("the monitor keeps at most %d IDs; free one first\n", MAX_HOLDINGS);
    return NULL;
}

struct holding *new_holding(const char *name, const char *size) {
    struct holding *holding;
    uint64_t value;
    if (find_holding(name)) {
        cprintf("'%s' is still allocated\n", name);
    } else if (strlen(name) >= sizeof(holding->name)) {
        cprintf("an ID has at most %zu bytes\n", sizeof(holding->name) - 1);
    } else if ((holding = unused_holding()) && number_argument(size, &value)) {
        *holding = (struct holding){.size = value};
        memcpy(holding->name, name, strlen(name));
        return holding;
    }
    return NULL;
}

static const struct Page *first_page_of(const struct holding *holding) {
    return holding->block ? holding->block : holding->movable.frames.from;
}

const struct holding *holder_of_frame(size_t index) {
    for_each_holding (holding)
        if (holding->release && first_page_of(holding) &&
            index - descriptor_index(first_page_of(holding)) < pmm_block_size(holding->size))
            return holding;
    return NULL;
}

uintptr_t address_of(const struct holding *holding) {
    if (holding->block)
        return (uintptr_t)KADDR((nbase + descriptor_index(holding->block)) << PGSHIFT);
    return (uintptr_t)(holding->object ? holding->object : holding->movable.address);
}

void restart_memory(const struct pmm_manager *manager) {
    struct frame_range frames = {check_area.first, arena_frames};
    kernel_map_forget();
    memset(holdings, 0, sizeof(holdings));
    history_forget();
    if (!is_trusted(manager))
        manager = with_its_rounding(manager, check_area);
    frames_in_use = arena_frames ? frames : arena_all_ram();
    frame_zero = arena_frames ? frames.first : 0;
    start_allocators(manager, frames);
    cprintf("%s, started afresh: %zu free pages in frames %zu to %zu\n", manager->name,
            nr_free_pages(), frames_in_use.first - frame_zero,
            frames_in_use.first - frame_zero + frames_in_use.count - 1);
    if (frame_zero)
        cprintf("Frames count from the arena's start, which is at physical %#zx.\n",
                frame_zero << PGSHIFT);
}

void arena_command(char **arguments) {
    uint64_t frames = 0;
    bool all = names_match(arguments[0], "all");
    if (!all && !number_argument(arguments[0], &frames))
        return;
    if (!all && (frames == 0 || frames > check_area.count)) {
        cprintf("an arena has 1 to %zu pages\n", check_area.count);
        return;
    }
    arena_frames = frames;
    restart_memory(pmm_manager);
}
