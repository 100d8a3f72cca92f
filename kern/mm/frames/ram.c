/* Finds room in the boot map for the page array and for the checks. The map is a list of segments,
 * each free or reserved. A bank is a run of segments that touch. */
#include "ram.h"

#include "memmap.h"
#include "stdio.h"
#include "util.h"

enum {
    SMALLEST_CHECK_AREA = CHECK_FRAMES + CHECK_ALIGNMENT,
    LARGEST_CHECK_AREA = 32768, /* a ucore manager's own check may expect ucore's 128 MiB */
};

/* From the lowest free frame's bank to the highest's. */
static struct segment span_of_free_memory(void) {
    struct segment span = {0};
    for (const struct segment *s = segments; s < segments + segment_count; s++)
        if (!s->owner)
            span = (struct segment){span.end ? span.start : s->start, s->end, NULL};
    if (!span.end)
        panic("too little RAM: every frame is reserved");
    for_each_bank (bank)
        if (bank.start <= span.start && span.start < bank.end)
            span.start = bank.start;
    return span;
}

/* Gives up the bank at whichever end lies further from the kernel. False if only one is left. */
static bool leave_out_a_bank(struct segment span) {
    struct segment lowest = memmap_next_bank(span.start), highest = lowest;
    for_each_bank (bank)
        if (bank.start < span.end)
            highest = bank;
    if (lowest.start == highest.start)
        return false;
    bool low = lowest.end <= DRAM_BASE && DRAM_BASE - lowest.start + DRAM_BASE > highest.end;
    struct segment bank = low ? lowest : highest;
    cprintf("warning: the bank at %#lx is left out: it is too distant for its descriptors to fit\n",
            (unsigned long)bank.start);
    memmap_reserve(bank.start, bank.end, "left out: too distant");
    return true;
}

struct frame_range ram_next_free_range(size_t frame) {
    for (const struct segment *s = segments; s < segments + segment_count; s++)
        if (!s->owner && PPN(s->start) >= frame)
            return (struct frame_range){PPN(s->start), PPN(s->end - s->start)};
    return (struct frame_range){0};
}

/* Where the checks and the monitor's small arenas lie. A round address stays the same when the
 * kernel grows a little, so docs/memory.md can show it. */
static struct frame_range choose_check_area(void) {
    for (size_t alignment = PTES_PER_TABLE; alignment >= CHECK_ALIGNMENT; alignment /= 2) {
        for_each_free_range (range) {
            size_t first = ROUNDUP(range.first, alignment), end = range.first + range.count;
            if (first + CHECK_FRAMES <= end)
                return (struct frame_range){first, MIN(end - first, LARGEST_CHECK_AREA)};
        }
    }
    panic("too little RAM: the checks need %d free pages in a row", SMALLEST_CHECK_AREA);
}

void ram_init(size_t (*index_size)(size_t frames)) {
    struct segment span;
    size_t frames, index_bytes, needed;
    do {
        span = span_of_free_memory();
        frames = PPN(span.end - span.start);
        index_bytes = index_size ? index_size(frames) : 0;
        needed = arena_storage_size(frames) + index_bytes + (size_t)SMALLEST_CHECK_AREA * PGSIZE;
    } while (!memmap_find(needed) && leave_out_a_bank(span));
    void *storage = memmap_alloc(arena_storage_size(frames), "page array");
    void *index = index_bytes ? memmap_alloc(index_bytes, "manager index") : NULL;
    arena_use_storage((struct frame_range){PPN(span.start), frames}, storage, index);
    check_area = choose_check_area();
}

void ram_hand_over(const struct pmm_manager *manager) {
    arena_start(manager, arena_all_ram());
    for_each_free_range (range)
        arena_add(range);
}
