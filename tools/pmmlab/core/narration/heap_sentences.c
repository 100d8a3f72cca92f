/* Each sentence stands for something that changed in the heap's own description of its pages. */
#include "core/narration/narration.h"

#include <inttypes.h>

static void tell_slot_taken(struct buffer *words, const char *name, const struct op *op,
                            struct heap_place was, struct heap_place is) {
    const struct heap_area *slab = is.area;
    buffer_add(words, _("%" PRIu64 " bytes go into a slot of %zu. "), op->size, slab->slot_size);
    if (!was.area)
        buffer_add(words, _("No slab has such a slot free, so it makes one in frame %zu. "),
                   slab->frames.first);
    buffer_add(words, _("%s gets slot %zu of the slab in frame %zu. "), name,
               (is.part->offset - slab->first_slot) / slab->slot_size + 1, slab->frames.first);
}

static void tell_block_taken(struct buffer *words, const char *name, const struct op *op,
                             struct heap_place was, struct heap_place is) {
    size_t size = is.part[-1].size + is.part->size,
           needed = ROUNDUP((size_t)op->size, HEADER_BYTES) + HEADER_BYTES;
    bool leaves_a_hole = is.part[1].kind == PART_FREE;
    buffer_add(words,
               _("Rounded up to a multiple of 8, and with a header of 8, %s needs %zu bytes. "),
               name, needed);
    if (size > needed && leaves_a_hole)
        buffer_add(words, _("It gets %zu, the smallest block that has room for a hole's links. "),
                   size);
    if (!was.area)
        buffer_add(words, _("No hole is large enough, so the heap starts a new chunk. "));
    if (leaves_a_hole)
        buffer_add(words, _("It splits a hole of %zu, and %zu stay free. "), size + is.part[1].size,
                   is.part[1].size);
    else
        buffer_add(words, _("It takes a whole hole of %zu, since no hole could be left of it. "),
                   size);
}

static void tell_block_freed(struct buffer *words, const char *name, struct heap_place was,
                             struct heap_place is) {
    size_t below = was.part[-2].kind == PART_FREE ? was.part[-2].size : 0,
           above = was.part[1].kind == PART_FREE ? was.part[1].size : 0;
    buffer_add(words, _("The header before %s says that its block has %zu bytes. "), name,
               was.part[-1].size + was.part->size);
    if (below)
        buffer_add(words, _("That merges with the hole of %zu below. "), below);
    if (above)
        buffer_add(words, _("That merges with the hole of %zu above. "), above);
    if (is.part)
        buffer_add(words,
                   below || above ? _("The merged hole has %zu. ")
                                  : _("No hole touches it, so it becomes a hole of %zu. "),
                   is.part->size);
    else
        buffer_add(words, _("The chunk is now empty. "));
}

void tell_heap_step(struct buffer *words, const char *name, const struct op *op, uint64_t byte,
                    const struct heap_picture *before, const struct heap_picture *after) {
    struct heap_place was = place_in_picture(before, byte), is = place_in_picture(after, byte);
    bool allocates = op->kind == OP_KMALLOC;
    const struct heap_area *area = allocates ? is.area : was.area;
    if (area && area->list && allocates)
        tell_slot_taken(words, name, op, was, is);
    else if (area && area->list)
        buffer_add(words,
                   is.area ? _("The slot of %s is free again. ")
                           : _("%s was the last object in its slab. "),
                   name);
    else if (area && area->has_headers && allocates)
        tell_block_taken(words, name, op, was, is);
    else if (area && area->has_headers)
        tell_block_freed(words, name, was, is);
    else if (area && area->is_one_object && allocates)
        buffer_add(words, _("%s is too large for a slab, so it gets pages of its own. "), name);
    else if (allocates)
        buffer_add(words, _("The heap places %s at byte %" PRId64 ". "), name, (int64_t)byte);
    else
        buffer_add(words, _("The heap takes %s back. "), name);
    if (was.area && is.area && was.area->list && is.area->list &&
        strcmp(was.area->list, is.area->list) != 0)
        buffer_add(words, _("The slab is now %s. "), name_of_list(is.area));
}
