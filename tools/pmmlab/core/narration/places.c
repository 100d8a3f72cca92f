/* Says where things are: by address, or by the number of the hole. */
#include "core/narration/narration.h"

#include "bits.h"

enum { MOST_LISTED = 60, ORDERS = 25 };

const char *name_of_range(const struct trace *trace, size_t frame) {
    return format("%s %zu",
                  trace->has_partitions ? P_("partition", "partitions", 1) : P_("hole", "holes", 1),
                  range_number(trace, frame));
}

const char *size_and_place(const struct trace *trace, struct frame_range run, bool is_buddy) {
    return has_only_sizes(trace, is_buddy)
               ? format(_("%zu%s (%.50s)"), run.count, trace->unit, name_of_range(trace, run.first))
               : format(_("%zu%s at %zu"), run.count, trace->unit, run.first);
}

const char *name_of_owner(const struct trace *trace, int32_t owner) {
    if (owner >= 0)
        return block_name(trace, (size_t)owner);
    if (owner == OWNER_RESERVED && trace->has_spacers)
        return trace->has_partitions ? _("between two partitions") : _("between two holes");
    if (owner == OWNER_ROUNDING)
        return trace->has_partitions ? _("unused inside a partition") : _("lost to rounding");
    return owner == OWNER_FREE       ? _("free")
           : owner == OWNER_RESERVED ? _("not free")
           : owner == OWNER_SPLIT    ? _("holes too small to draw")
           : owner == OWNER_HEAP     ? _("the heap's pages")
                                     : _("never handed out by this manager");
}

const char *describe_hole_taken(const struct trace *trace, const struct op *op, int64_t where,
                                size_t left) {
    if (where < 0)
        return _("failed");
    const char *hole = name_of_range(trace, (size_t)where);
    if (op->kind != OP_ALLOC)
        return hole;
    return format(trace->has_partitions ? _("%s, the %zu%s one, which leaves %zu%s unused")
                                        : _("%s, the %zu%s one, which leaves %zu%s"),
                  hole, (size_t)op->size + left, trace->unit, left, trace->unit);
}

const char *free_list_in_words(const struct frame_range *blocks, const struct trace *trace,
                               bool is_buddy, const char *line_break) {
    struct buffer words = {0};
    size_t count = count_of(blocks), listed = 0;
    bool has_orders = is_buddy;
    for_each (block, blocks)
        has_orders &= is_power_of_two(block->count);
    for (size_t order = 0; order < (has_orders ? ORDERS : 1); order++) {
        size_t listed_before = listed;
        for (size_t i = 0; i < count && listed < MOST_LISTED; i++) {
            if (has_orders && blocks[i].count != bit(order))
                continue;
            bool opens_an_order = has_orders && listed == listed_before;
            if (listed++)
                buffer_add(&words, "%s%s", opens_an_order ? _("; ") : _(", "), line_break);
            if (opens_an_order)
                buffer_add(&words, _("order %zu: "), order);
            buffer_add(&words, "%s", size_and_place(trace, blocks[i], is_buddy));
        }
    }
    if (listed < count)
        buffer_add(&words, _(", and %zu more"), count - listed);
    return count ? words.string : _("none");
}
