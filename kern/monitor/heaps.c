/* `slab` and `heap`: what is inside the pages that hold the user's objects. */
#include "commands.h"

#include "heap.h"
#include "heap_view.h"
#include "stdio.h"

#pragma weak slab_describe /* the SLUB handout has none */

static const char *name_of_object(const void *object) {
    for_each_holding (holding)
        if (holding->release && holding->object == object)
            return holding->name;
    return NULL;
}

static char *start_of_its_pages(const struct holding *holding) {
    return page2kva(pages + block_around(PPN(PADDR(holding->object)) - nbase).first);
}

/* Calls `show` once for each block of pages that has an object with this `release`. */
static void for_each_area(void (*release)(struct holding *), void (*show)(char *start)) {
    for_each_holding (holding) {
        bool is_first = holding->release == release;
        for (const struct holding *earlier = holdings; is_first && earlier < holding; earlier++)
            is_first = earlier->release != release ||
                       start_of_its_pages(earlier) != start_of_its_pages(holding);
        if (is_first)
            show(start_of_its_pages(holding));
    }
}

static size_t areas_shown;

static void show_slab(char *start) {
    struct heap_view slab = {0};
    slab_describe(start, &slab);
    areas_shown++;
    cprintf("frame %zu: ", PPN(PADDR(start)) - frame_zero);
    if (!slab.list) {
        cprintf("%s is too large for a slab, and has whole pages\n", name_of_object(start));
        return;
    }
    cprintf("a slab of %zu slots of %zu bytes, which is %s\n ", slab.slot_count, slab.slot_size,
            slab.list);
    size_t free_slots = 0;
    for (char *slot = start; slot < start + slab.slot_count * slab.slot_size;
         slot += slab.slot_size) {
        const char *name = NULL;
        for_each_holding (holding) /* in a debug cache, an object starts inside its slot */
            if (holding->release && (size_t)((char *)holding->object - slot) < slab.slot_size)
                name = holding->name;
        if (name && free_slots)
            cprintf(" [%zu free]", free_slots);
        if (name)
            cprintf(" [%s]", name);
        free_slots = name ? 0 : free_slots + 1;
    }
    cprintf(free_slots ? " [%zu free]\n" : "\n", free_slots);
}

void show_slabs(void (*release)(struct holding *)) {
    areas_shown = 0;
    if (slab_describe)
        for_each_area(release, show_slab);
    if (areas_shown == 0)
        cprintf(slab_describe ? "no object is in a slab; try kmalloc a 100\n"
                              : "this tree has no SLUB\n");
}

static char *chunk;

static void show_block(struct heap_view *view, size_t offset, size_t size, bool is_in_use) {
    (void)view;
    const uint64_t *header = (const uint64_t *)(chunk + offset);
    const char *name = name_of_object(header + 1);
    cprintf("  %s at %p: %zu bytes; header %#lx%s%s\n", is_in_use ? "used" : "hole",
            (const void *)header, size, *header, name ? ", holds " : "", name ? name : "");
}

static void show_chunk(char *start) {
    areas_shown++;
    cprintf("chunk at frame %zu:\n", PPN(PADDR(start)) - frame_zero);
    heap_describe(chunk = start, &(struct heap_view){.see_block = show_block});
}

void show_list_heap(void (*release)(struct holding *)) {
    areas_shown = 0;
    if (heap_describe)
        for_each_area(release, show_chunk);
    if (areas_shown)
        cprintf("A header is the block's size, plus 1 if in use, 2 if after a hole, 4 if first in "
                "its chunk.\n");
    else
        heap_print();
}
