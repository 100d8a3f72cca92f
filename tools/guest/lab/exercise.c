/* Brings a real manager into the state that an exercise describes. */
#include "parts.h"

#include "events.h"

static void set_rover(const struct lab *lab, size_t frame) {
    if (pmm_manager->set_rover)
        pmm_manager->set_rover(page_at(lab, frame));
}

void set_up_exercise(struct lab *lab) {
    for (size_t i = 0; i < lab->job->used_count; i++) {
        struct frame_range used = lab->used[i];
        arena_mark_allocated((struct frame_range){lab->origin + used.first, used.count});
        lab->pieces[i] = (struct piece){
            .where = (int64_t)used.first, .block = (uint32_t)i, .count = (uint32_t)used.count};
    }
    if (lab->job->has_rover)
        set_rover(lab, (size_t)lab->job->rover);
}

/*
 * A manager always splits, so the block is given back and the whole partition is asked for. The
 * classic fits choose the same one again. If a manager does not, it is restarted without it.
 */
void take_whole_partition(const struct lab *lab, struct piece *piece) {
    size_t first = (size_t)piece->where, end = lab->origin + first + piece->count;
    struct frame_range rest = arena_next_hole(end);
    if (rest.first != end || rest.count == 0)
        return;
    piece->unused = (uint32_t)rest.count;
    size_t size = piece->count + rest.count;
    note_event(EVENT_PARTITION_TAKEN, page_at(lab, first), size, 0);
    free_pages(page_at(lab, first), piece->count);
    struct Page *taken = alloc_pages(size);
    if (taken == page_at(lab, first))
        return;
    if (taken)
        free_pages(taken, size);
    arena_mark_allocated((struct frame_range){lab->origin + first, size});
    arena_restart();
    set_rover(lab, first + size);
}
