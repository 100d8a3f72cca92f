/* The commands that show physical memory. */
#include "commands.h"

#include "descriptors.h"
#include "free_space.h"
#include "stdio.h"
#include "util.h"

enum { COLUMNS = 64, MOST_ROWS = 8 };

static char symbol_of(size_t index) {
    if (!frame_is_allocated(index))
        return frame_is_free(index) ? '.' : '#';
    for_each_holding (h) {
        const struct Page *first = h->block ? h->block : h->movable.frames.from;
        if (h->release && first && index - descriptor_index(first) < pmm_block_size(h->size))
            return h->name[0] > ' ' && h->name[0] <= '~' ? h->name[0] : '?';
    }
    return '*';
}

/* A cell that stands for several frames shows an allocated one if it has any. */
static char symbol_of_cell(size_t first, size_t end) {
    size_t shown = first;
    for (size_t i = first; i < end && !frame_is_allocated(shown); i++)
        if (frame_state(i) > frame_state(shown))
            shown = i;
    return symbol_of(shown);
}

void map_command(char **arguments) {
    (void)arguments;
    size_t skipped = frames_in_use.first - nbase, frames = frames_in_use.count,
           per_cell = (frames - 1) / ((size_t)COLUMNS * MOST_ROWS) + 1;
    for (size_t first = 0, cell = 0; first < frames; first += per_cell, cell++) {
        if (cell % COLUMNS == 0)
            cprintf("%s%9zu ", cell ? "\n" : "", frames_in_use.first + first);
        cputchar(symbol_of_cell(skipped + first, skipped + MIN(first + per_cell, frames)));
    }
    cprintf("\n%zu frame%s a character:  . free  # reserved  * slabs, heap or page tables\n",
            per_cell, per_cell == 1 ? "" : "s");
}

void buddyinfo_command(char **arguments) {
    (void)arguments;
    struct free_space space = measure_arena(true);
    cprintf("Node 0, zone %8s ", "Normal");
    for (size_t order = 0; order < LINUX_ORDERS; order++)
        cprintf("%6zu ", space.blocks[order]);
    cprintf("\n");
}
