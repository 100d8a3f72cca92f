/* The commands that show physical memory. */
#include "commands.h"

#include "guards.h"
#include "memmap.h"
#include "stdio.h"
#include "util.h"

enum { COLUMNS = 64, MOST_ROWS = 8 };

static char symbol_of(size_t index) {
    if (!frame_is_allocated(index))
        return frame_is_free(index) ? '.' : '#';
    const struct holding *holder = holder_of_frame(index);
    if (!holder)
        return '*';
    return holder->name[0] > ' ' && holder->name[0] <= '~' ? holder->name[0] : '?';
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
            cprintf("%s%9zu ", cell ? "\n" : "", frames_in_use.first - frame_zero + first);
        cputchar(symbol_of_cell(skipped + first, skipped + MIN(first + per_cell, frames)));
    }
    cprintf("\n%zu frame%s a character:  . free  # reserved  * a heap's, a table or mapped\n",
            per_cell, per_cell == 1 ? "" : "s");
}

static void print_state(size_t index) {
    const struct holding *holder = holder_of_frame(index);
    struct frame_range block = block_around(index);
    if (!frame_is_allocated(index)) {
        cprintf(frame_is_free(index) ? "free\n" : "reserved: the manager was never given it\n");
        return;
    }
    cprintf("page %zu of the block of %zu at frame %zu, which %s%s\n", index - block.first,
            block.count, nbase + block.first - frame_zero, holder ? "is " : whose_frame(index),
            holder ? holder->name : "");
}

void page_command(char **arguments) {
    uint64_t number;
    if (!number_argument(arguments[0], &number))
        return;
    size_t first = frames_in_use.first - frame_zero;
    if (number - first >= frames_in_use.count) {
        cprintf("the frames are %zu to %zu\n", first, first + frames_in_use.count - 1);
        return;
    }
    size_t frame = frame_zero + number;
    struct Page *page = arena_descriptor(frame);
    struct descriptor_fields fields = fields_of_descriptor(page);
    cprintf("frame %lu is ", number);
    print_state(frame - nbase);
    cprintf("  its bytes:       physical %#zx, virtual %p\n", frame << PGSHIFT,
            KADDR(frame << PGSHIFT));
    cprintf("  its struct Page: pages[%zu], at %p\n", frame - nbase, (void *)page);
    cprintf("  ref %d, property %u, flags %#x%s%s\n", fields.ref, fields.property, fields.flags,
            fields.flags & 1U << PG_reserved ? " PG_reserved" : "",
            fields.flags & 1U << PG_property ? " PG_property" : "");
}

void memmap_command(char **arguments) {
    (void)arguments;
    memmap_print();
}
