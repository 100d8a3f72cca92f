/* Adds each kind of operation, unless the trace so far makes that an error. */
#include "core/trace/reader.h"

#include <inttypes.h>

static void alloc(struct reader *reader, const struct arena_lines *layout,
                  const struct statement *statement, uint64_t size) {
    uint64_t raised = size ? MAX(size, layout->min_block) : 0;
    reader_alloc(reader, statement->id, raised, false);
    if (reader->input->failed)
        return;
    reader->trace->blocks[reader->trace->block_count - 1].raised_by = (uint32_t)(raised - size);
    if (statement->is_pinned)
        trace_pin_last(reader->trace);
}

static void free_part(struct reader *reader, const char *id, uint64_t offset, uint64_t count) {
    uint32_t block = reader_live_block(reader, id, false);
    if (block == NO_BLOCK)
        return;
    bool to_its_end = count == reader->trace->blocks[block].size - offset;
    if (offset > UINT32_MAX || (count > UINT32_MAX - offset && !to_its_end))
        input_fail(reader->input, _("that part of '%.40s' lies beyond the limit of any arena"), id);
    else if (!trace_free_part(reader->trace, block, offset, count))
        input_fail(reader->input, _("'%.40s' does not hold those frames: %s"), id,
                   count ? _("they lie outside it, or are freed twice") : _("the count is 0"));
}

/* Exercises often repeat the size. Another size could mean either end of the block. */
static void free_with_size(struct reader *reader, const char *id, uint64_t size) {
    uint32_t number = reader_live_block(reader, id, false);
    if (number == NO_BLOCK)
        return;
    const struct block *block = &reader->trace->blocks[number];
    const char *unit = reader->trace->unit;
    if (size == block->size || size == block->size - block->raised_by)
        trace_free(reader->trace, number);
    else
        input_fail(reader->input,
                   _("'%.40s' has %" PRIu64 "%s, not %" PRIu64
                     "%s. To free only its first part, write 'free %.40s 0 %" PRIu64 "%s'"),
                   id, block->size - block->raised_by, unit, size, unit, id, size, unit);
}

/* For a free that gives no ID. */
static void free_by_size(struct reader *reader, uint64_t size) {
    struct trace *trace = reader->trace;
    size_t matches = 0, found = 0;
    for (size_t i = 0; i < trace->block_count; i++) {
        const struct block *block = &trace->blocks[i];
        if (block->live && !block->bytes && block->size - block->raised_by == size) {
            matches++;
            found = i;
        }
    }
    if (matches != 1)
        input_fail(reader->input,
                   _("%zu live blocks have %" PRIu64
                     "%s, so that size names none. Give the requests IDs, "
                     "as in 'alloc A 9M' and 'free A'"),
                   matches, size, trace->unit);
    else if (reader_may_add_operation(reader, 0))
        trace_free(trace, (uint32_t)found);
}

static void retry(struct reader *reader, const char *id) {
    uint32_t number = reader_block_called(reader, id);
    const struct block *block = number == NO_BLOCK ? NULL : &reader->trace->blocks[number];
    if (!block || block->bytes || block->remaining != block->size || !block->live)
        input_fail(
            reader->input,
            _("only an alloc that has not been freed can be retried; write 'alloc %.40s SIZE'"),
            id);
    else if (reader_may_add_operation(reader, 0))
        trace_retry(reader->trace, number);
}

static void compact(struct reader *reader, const struct arena_lines *layout) {
    struct trace *trace = reader->trace;
    if (trace->has_spacers)
        input_fail(
            reader->input,
            _("compact moves the blocks that lie between the holes, and 'holes' does not say "
              "what they are. Write 'memory SIZE' instead, and 'used ID FRAME SIZE' for each "
              "of those blocks"));
    if (!reader_may_add_operation(reader, 0))
        return;
    if (!trace->has_compact && layout->first_line[HOLE] && trace_extent(trace).count > trace->pages)
        buffer_add(&trace->notes,
                   _("compact cannot join the holes, because the trace does not say what lies "
                     "between them. If blocks do, write 'memory SIZE' and 'used ID FRAME SIZE' "
                     "instead\n"));
    trace_compact(trace);
}

static uint64_t frames_of(struct reader *reader, struct size size, int unit) {
    enum { MOST_NOTE_BYTES = 1000 };
    uint64_t frames = size_in(size, unit);
    if (is_rounded_in(size, unit) && reader->trace->notes.length < MOST_NOTE_BYTES)
        buffer_add(&reader->trace->notes,
                   _("the decimal on line %u is rounded up to %" PRIu64 "%s\n"),
                   reader->input->line_number, frames, unit_name(unit));
    return frames;
}

static void add_operation(struct reader *reader, const struct arena_lines *layout,
                          const struct statement *statement, uint64_t start, uint64_t size) {
    enum keyword keyword = statement->keyword;
    bool splits = keyword == COMPACT || keyword == KMALLOC || statement->has_start;
    if (splits && reader->trace->has_partitions)
        input_fail(reader->input,
                   _("fixed partitions are never split or moved, so this needs 'holes' instead"));
    else if (keyword == ALLOC)
        alloc(reader, layout, statement, size);
    else if (keyword == KMALLOC)
        reader_alloc(reader, statement->id, size, true);
    else if (keyword == RETRY)
        retry(reader, statement->id);
    else if (keyword == COMPACT)
        compact(reader, layout);
    else if (!statement->id)
        free_by_size(reader, size);
    else if (statement->has_start)
        free_part(reader, statement->id, start, size);
    else if (statement->has_size)
        free_with_size(reader, statement->id, size);
    else
        reader_free(reader, statement->id, keyword == KFREE);
}

void carry_out(struct reader *reader, struct arena_lines *layout, const struct statement *statement,
               int unit) {
    uint64_t start = frames_of(reader, statement->start, unit);
    uint64_t size = frames_of(reader, statement->size, statement->keyword == KMALLOC ? 0 : unit);
    if (statement->keyword < ALLOC) {
        layout_add(reader, layout, statement->keyword, statement->id, start, size);
        return;
    }
    layout_finish(reader, layout);
    add_operation(reader, layout, statement, start, size);
}
