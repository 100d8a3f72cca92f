/* The heap says where its slots or blocks are, and its answers say which object is in each. */
#include "core/memory.h"

#include "byte_allocator.h"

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
    PUSH(painter->area.parts, part);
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
    else if (!painter->area.has_headers && heap->describe && offset_of_next(painter) < bytes) {
        painter->area.is_one_object = true;
        add_part(painter, PART_RECORD, offset_of_next(painter));
        add_part(painter, PART_OBJECT, bytes);
    } else if (!painter->area.has_headers)
        paint_objects(painter, PART_UNKNOWN, bytes);
    add_part(painter, painter->area.has_headers ? PART_RECORD : PART_UNKNOWN, bytes);
    painter->area.list = view->list;
    painter->area.first_slot = view->first_slot;
    painter->area.slot_size = view->slot_size;
    PUSH(painter->picture->areas, painter->area);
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
    struct holding *holdings = holdings_of(lab, NULL);
    struct object *objects = live_objects(lab);
    struct heap_picture picture = {.name = lab->heap ? NULL : heap->name};
    struct painter painter = {.picture = &picture, .next = objects};
    for_each (one, holdings) {
        struct frame_range run = one->frames;
        for (size_t size; one->owner == OWNER_HEAP && run.count > 0;
             run.first += size, run.count -= size) {
            size = heap->describe ? MIN(MAX(frames_of_block(run.first), 1), run.count) : run.count;
            paint_area(&painter, heap, (struct frame_range){run.first, size});
        }
    }
    discard(holdings);
    return picture;
}

struct heap_place place_in_picture(const struct heap_picture *picture, uint64_t byte) {
    for_each (area, picture->areas) {
        uint64_t offset = byte - (uint64_t)area->frames.first * PGSIZE;
        for_each (part, area->parts)
            if (offset - part->offset < part->size)
                return (struct heap_place){area, part};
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

const char *title_of_area(const struct heap_area *area) {
    struct frame_range frames = area->frames;
    const char *place = frames.count == 1 ? format(_("frame %zu"), frames.first)
                                          : format(_("frames %zu to %zu"), frames.first,
                                                   frames.first + frames.count - 1);
    if (area->list)
        return format(_("%s: a slab with slots of %zu bytes; it is %s"), place, area->slot_size,
                      name_of_list(area));
    if (area->is_one_object)
        return format(_("%s: one object that is too large for a slab"), place);
    if (area->has_headers)
        return format(_("%s: a chunk. [N] is a header of 8 bytes, which says that its block has N"),
                      place);
    return format(_("%s: objects where they were seen; ? is bytes in which none was"), place);
}

static size_t bytes_asked_for(const struct trace *trace, const struct heap_part *part) {
    return part->kind == PART_OBJECT ? (size_t)MIN(trace->blocks[part->block].size, part->size) : 0;
}

const char *label_of_part(const struct trace *trace, struct heap_place place) {
    const struct heap_area *area = place.area;
    const struct heap_part *part = place.part;
    size_t asked = bytes_asked_for(trace, part),
           slots = area->list ? part->size / area->slot_size : 0;
    if (part->kind == PART_OBJECT)
        return format(asked < part->size ? _("%s: %zu + %zu unused") : "%s: %zu",
                      block_name(trace, part->block), asked, part->size - asked);
    if (part->kind == PART_FREE)
        return area->list ? format(P_("%zu free slot", "%zu free slots", slots), slots)
                          : format(_("hole of %zu"), part->size);
    if (part->kind == PART_UNKNOWN)
        return format(area->list ? _("%zu left over") : "? %zu", part->size);
    if (!area->has_headers)
        return _("header");
    if (part == area->parts)
        return _("page count");
    return part == &LAST(area->parts) ? _("fence") : format("[%zu]", part->size + part[1].size);
}

const char *where_the_bytes_went(const struct heap_picture *heap, const struct trace *trace) {
    enum { ASKED_FOR = PART_UNKNOWN + 1 };
    static const char *const uses[] = {[ASKED_FOR] = N_("%zu asked for"),
                                       [PART_OBJECT] = N_("%zu lost to rounding"),
                                       [PART_RECORD] = N_("%zu in its own records"),
                                       [PART_FREE] = N_("%zu free"),
                                       [PART_UNKNOWN] = N_("%zu in no object")};
    size_t bytes[LENGTH(uses)] = {0}, all = 0;
    for_each (area, heap->areas) {
        all += area->frames.count * PGSIZE;
        for_each (part, area->parts) {
            bytes[ASKED_FOR] += bytes_asked_for(trace, part);
            bytes[part->kind] += part->size - bytes_asked_for(trace, part);
        }
    }
    const char **list = NULL;
    for (size_t i = 0, use = ASKED_FOR; i < LENGTH(uses); use = i++)
        if (bytes[use])
            PUSH(list, format(_(uses[use]), bytes[use]));
    const char *name = heap->name ? format(_("The heap %s"), heap->name) : _("The heap");
    return all ? format(_("%s has %zu bytes: %s."), name, all, list_in_words(list, SHORT_LIST))
               : format(_("%s has no page."), name);
}
