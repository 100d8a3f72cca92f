/* The heap says where its slots or blocks are, and its answers say which object is in each. */
#include "core/memory.h"

#include <inttypes.h>

#include "byte_allocator.h"

enum { HEADER_BYTES = sizeof(uint64_t) };

struct object {
    uint64_t byte, size;
    uint32_t block;
};

struct painter {
    struct heap_view view;
    struct heap_picture *picture;
    struct heap_area area;
    size_t end;                /* of the parts so far */
    const struct object *next; /* the lowest that has no part yet */
};

static void add_part(struct painter *painter, enum part_kind kind, size_t end) {
    struct heap_part part = {kind, painter->end, end - painter->end, painter->next->block};
    if (end <= painter->end)
        return;
    PUSH(painter->area.parts, painter->area.part_count, part);
    painter->end = end;
}

static size_t offset_of_next(const struct painter *painter) {
    return (size_t)MIN(painter->next->byte - (uint64_t)painter->area.frames.first * PGSIZE,
                       SIZE_MAX);
}

static void see_block(struct heap_view *view, size_t offset, size_t size, bool is_in_use) {
    struct painter *painter = to_struct(view, struct painter, view);
    painter->area.has_headers = true;
    add_part(painter, PART_RECORD, offset);
    if (is_in_use)
        add_part(painter, PART_RECORD, offset + HEADER_BYTES);
    add_part(painter, is_in_use ? PART_OBJECT : PART_FREE, offset + size);
    painter->next += is_in_use && offset_of_next(painter) < offset + size;
}

static void paint_objects(struct painter *painter, enum part_kind between, size_t end) {
    for (; offset_of_next(painter) < end; painter->next++) {
        size_t offset = offset_of_next(painter), slot_size = painter->view.slot_size;
        add_part(painter, between, offset);
        add_part(painter, PART_OBJECT,
                 offset + (slot_size ? slot_size : (size_t)painter->next->size));
    }
    add_part(painter, between, end);
}

static void paint_area(struct painter *painter, const struct byte_allocator *heap,
                       struct frame_range frames) {
    struct heap_view *view = &painter->view;
    size_t bytes = frames.count * PGSIZE;
    *view = (struct heap_view){.see_block = see_block};
    painter->area = (struct heap_area){.frames = frames};
    painter->end = 0;
    while (painter->next->byte <
           (uint64_t)frames.first * PGSIZE) /* it lies in no page of the heap's */
        painter->next++;
    if (heap->describe)
        heap->describe(page2kva(pages + frames.first), view);
    add_part(painter, PART_RECORD, view->first_slot);
    if (view->list)
        paint_objects(painter, PART_FREE, view->first_slot + view->slot_count * view->slot_size);
    else if (!painter->area.has_headers)
        paint_objects(painter, PART_UNKNOWN, bytes);
    add_part(painter, painter->area.has_headers ? PART_RECORD : PART_UNKNOWN, bytes);
    painter->area.list = view->list;
    painter->area.first_slot = view->first_slot;
    painter->area.slot_size = view->slot_size;
    PUSH(painter->picture->areas, painter->picture->count, painter->area);
}

static int by_byte(const void *a, const void *b) {
    const struct object *left = a, *right = b;
    return (left->byte > right->byte) - (left->byte < right->byte);
}

/* They end with one that lies past all memory. */
static struct object *live_objects(const struct lab *lab) {
    size_t done = (size_t)lab->job->done, count = 0;
    struct object *live = allocate(done + 1, sizeof(*live));
    for (size_t i = 0; i < done; i++) {
        const struct op *op = &lab->ops[i];
        if (op->kind == OP_KMALLOC && lab->results[i].where >= 0)
            live[count++] = (struct object){(uint64_t)lab->results[i].where, op->size, op->block};
        for (size_t j = 0; op->kind == OP_KFREE && j < count; j++)
            if (live[j].block == op->block)
                live[j] = live[--count];
    }
    qsort(live, count, sizeof(*live), by_byte);
    live[count] = (struct object){.byte = UINT64_MAX};
    return live;
}

struct heap_picture picture_of_heap(const struct lab *lab) {
    const struct byte_allocator *heap =
        lab->heap ? lab->heap : byte_allocator_numbered(lab->job->heap);
    struct holdings holdings = holdings_of(lab, NULL);
    struct object *objects = live_objects(lab);
    struct heap_picture picture = {0};
    struct painter painter = {.picture = &picture, .next = objects};
    for (size_t i = 0; i < holdings.count; i++) {
        struct frame_range run = holdings.all[i].frames;
        for (size_t size; holdings.all[i].owner == OWNER_HEAP && run.count > 0;
             run.first += size, run.count -= size) {
            size = heap->describe ? MIN(MAX(frames_of_block(run.first), 1), run.count) : run.count;
            paint_area(&painter, heap, (struct frame_range){run.first, size});
        }
    }
    discard(objects);
    discard(holdings.all);
    return picture;
}

void heap_picture_destroy(struct heap_picture *picture) {
    for (size_t i = 0; i < picture->count; i++)
        discard(picture->areas[i].parts);
    discard(picture->areas);
    *picture = (struct heap_picture){0};
}

struct heap_place place_in_picture(const struct heap_picture *picture, uint64_t byte) {
    for (size_t i = 0; i < picture->count; i++) {
        const struct heap_area *area = &picture->areas[i];
        uint64_t offset = byte - (uint64_t)area->frames.first * PGSIZE;
        for (size_t j = 0; j < area->part_count; j++)
            if (offset - area->parts[j].offset < area->parts[j].size)
                return (struct heap_place){area, &area->parts[j]};
    }
    return (struct heap_place){0};
}

int32_t owner_of_part(const struct heap_part *part) {
    if (part->kind == PART_OBJECT)
        return (int32_t)part->block;
    return part->kind == PART_FREE ? OWNER_FREE : OWNER_HEAP;
}

const char *name_of_list(const struct heap_area *slab) {
    if (strcmp(slab->list, "active") == 0)
        return _("active, lent to this hart");
    return strcmp(slab->list, "partial") == 0 ? _("on the partial list") : _("full, on no list");
}

void add_title_of_area(struct buffer *words, const struct heap_area *area) {
    struct frame_range frames = area->frames;
    if (frames.count == 1)
        buffer_add(words, _("frame %zu"), frames.first);
    else
        buffer_add(words, _("frames %zu to %zu"), frames.first, frames.first + frames.count - 1);
    if (area->list)
        buffer_add(words, _(": a slab with slots of %zu bytes; it is %s"), area->slot_size,
                   name_of_list(area));
    else if (area->has_headers)
        buffer_add(words, _(": a chunk, in which [N] is the header of N bytes"));
    else
        buffer_add(words, _(": objects where they were seen; ? is bytes in which none was"));
}

void add_label_of_part(struct buffer *words, const struct trace *trace, struct heap_place place) {
    const struct heap_part *part = place.part,
                           *last = &place.area->parts[place.area->part_count - 1];
    if (part->kind == PART_OBJECT)
        buffer_add(words, "%s: %" PRIu64, block_name(trace, part->block),
                   trace->blocks[part->block].size);
    else if (part->kind == PART_FREE && place.area->list)
        buffer_add(words, P_("%zu free slot", "%zu free slots", part->size / place.area->slot_size),
                   part->size / place.area->slot_size);
    else if (part->kind == PART_FREE)
        buffer_add(words, _("hole of %zu"), part->size);
    else if (part->kind == PART_UNKNOWN)
        buffer_add(words, place.area->list ? _("%zu left over") : "? %zu", part->size);
    else if (!place.area->has_headers)
        buffer_add(words, _("header"));
    else if (part == place.area->parts)
        buffer_add(words, _("page count"));
    else if (part == last)
        buffer_add(words, _("fence"));
    else
        buffer_add(words, "[%zu]", part->size + part[1].size);
}
