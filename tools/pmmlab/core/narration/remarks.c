/* Says what a bare "failed", or a missing manager, would leave a student to guess. */
#include "core/narration/narration.h"

#include "core/referee/referee.h"

void remark_on_alignment(struct buffer *words, const struct trace *trace, size_t size) {
    const char *unit = trace->unit;
    for (size_t first = 0, end; first < trace->span && size > 1; first = end + 1) {
        struct frame_range hole = ledger_next_hole(first);
        first = hole.first;
        end = first + hole.count;
        if (end - first < size || ROUNDUP(first, size) + size <= end)
            continue;
        buffer_add(words,
                   _("%zu%s are free in a row at %zu, but that is not aligned: a buddy's block of "
                     "%zu%s must start at a multiple of %zu. "),
                   end - first, unit, first, size, unit, size);
        if (first > 0 && frame_state(first - 1) == FRAME_RESERVED)
            buffer_add(words,
                       _("It fails only because the range starts there. A buddy exercise usually "
                         "wants one range from 0, which you write as 'memory SIZE'. "));
        return;
    }
}

const char *remark_on_assumed_addresses(void) {
    return _("A buddy needs addresses, and only sizes were given. So the holes are taken to lie in "
             "a row from 0, one frame apart. To place them yourself, write 'hole FRAME SIZE'.");
}

/* With commas between the thousands. */
static const char *numeral_for(uint64_t number) {
    unsigned last = (unsigned)(number % 1000);
    return number < 1000 ? format("%u", last) : format("%s,%03u", numeral_for(number / 1000), last);
}

void describe_first_failure(struct buffer *words, const struct trace *trace,
                            const struct first_failure *failure) {
    const char *unit = *trace->unit ? trace->unit : P_(" frame", " frames", failure->size),
               *free_unit =
                   *trace->unit ? trace->unit : P_(" frame", " frames", failure->free_pages);
    buffer_add(words, _("It first fails at operation %s, which asks for %s%s. "),
               numeral_for(failure->step), numeral_for(failure->size),
               trace->blocks[trace->ops[failure->op].block].bytes
                   ? P_(" byte", " bytes", failure->size)
                   : unit);
    buffer_add(
        words, _("At that moment the free memory is %s%s, and the largest free block has %s%s."),
        numeral_for(failure->free_pages), free_unit, numeral_for(failure->largest), trace->unit);
}

static bool is_a_buddys_block(struct frame_range block) {
    return is_power_of_two(block.count) && block.first % block.count == 0;
}

const char *objection_to_trace(const struct manager_entry *entry, const struct trace *trace) {
    enum policy policy = policy_called(entry->policy);
    bool is_buddy = policy == POLICY_BUDDY || entry->manager->block_size;
    if (is_buddy && trace->has_partitions)
        return _("a buddy splits its blocks, and fixed partitions are never split");
    for (size_t i = 0; is_buddy && i < trace->used_count; i++)
        if (!is_a_buddys_block(trace->used[i]))
            return format(
                _("a buddy could not have placed %.40s: its size must be a power of two, and its "
                  "start a multiple of that"),
                block_name(trace, i));
    if ((trace->used_count || trace->has_partitions) && !entry->manager->restartable)
        return _("used blocks and partitions need a manager that is restartable");
    if (trace->has_rover && policy == POLICY_NEXT_FIT && !entry->manager->set_rover)
        return _("it has no set_rover(), so it cannot be told where to resume");
    return NULL;
}
