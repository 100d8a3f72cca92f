/* The monitor's state: the manager, its memory, and what the user holds. */
#include "commands.h"

#include "kernel_map.h"
#include "managers.h"
#include "rounding.h"
#include "stdio.h"
#include "string.h"
#include "words.h"

struct holding holdings[MAX_HOLDINGS];
struct frame_range frames_in_use;

static size_t arena_frames; /* 0 for all RAM */

static struct holding *find_holding(const char *name) {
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

void restart_memory(const struct pmm_manager *manager) {
    struct frame_range frames = {check_area.first, arena_frames};
    kernel_map_forget();
    memset(holdings, 0, sizeof(holdings));
    history_forget();
    if (!manager->block_size && !is_one_of_ours(manager) && is_seen_to_round(manager, check_area))
        manager = with_block_size(manager);
    frames_in_use = arena_frames ? frames : arena_all_ram();
    start_allocators(manager, frames);
    cprintf("%s, started afresh: %zu free pages in frames %zu to %zu\n", manager->name,
            nr_free_pages(), frames_in_use.first, frames_in_use.first + frames_in_use.count - 1);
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
