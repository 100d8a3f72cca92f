/* Building a trace from any format: the limits, and the rules for IDs. */
#include "core/trace/reader.h"

static size_t most_frames(const struct reader *reader) {
    return reader->options.for_qemu || reader->options.for_browser ? MOST_QEMU_FRAMES : MOST_FRAMES;
}

bool reader_may_add_range(struct reader *reader, uint64_t first, uint64_t count) {
    size_t most = most_frames(reader);
    if (count == 0)
        input_fail(reader->input, _("an arena, a hole or a used block cannot be empty"));
    else if (first > most || count > most - first)
        input_fail(reader->input, _("the arena is over the limit of %s"),
                   reader->options.for_qemu      ? _("2^22 (4194304) frames in QEMU")
                   : reader->options.for_browser ? _("2^22 (4194304) frames in the browser")
                                                 : _("2^24 (16777216) frames"));
    else if (reader->trace->range_count + reader->trace->used_count == most)
        input_fail(reader->input, _("there are more holes than frames, so some overlap"));
    return !reader->input->failed;
}

void reader_add_range(struct reader *reader, uint64_t first, uint64_t count) {
    if (reader->options.pages || !reader_may_add_range(reader, first, count))
        return;
    PUSH(reader->range_lines, reader->input->line_number);
    trace_add_range(reader->trace, (size_t)first, (size_t)count);
}

bool reader_may_add_operation(struct reader *reader, size_t pending) {
    size_t count = reader->trace->op_count + pending;
    reader->trace->line = reader->input->line_number;
    if (count >= MOST_OPERATIONS)
        input_fail(reader->input, _("the trace is over the limit of 20 million operations"));
    if (count >= MOST_BROWSER_OPERATIONS && reader->options.for_browser)
        input_fail(reader->input,
                   _("the trace is over the limit of 1 million operations in the browser"));
    return !reader->input->failed;
}

struct name *reader_new_name(struct reader *reader, const char *id) {
    struct name *name = names_entry(&reader->trace->names, id);
    if (name->block != NO_BLOCK && reader->trace->blocks[name->block].live)
        input_fail(reader->input,
                   _("the ID '%.40s' is still live: free it first, or use another. To ask again "
                     "for a request that failed, write 'retry %.40s'"),
                   id, id);
    return reader->input->failed ? NULL : name;
}

void reader_name_block(struct reader *reader, struct name *name, uint32_t block) {
    name->block = block;
    reader->trace->blocks[block].name = name->word;
}

void reader_alloc(struct reader *reader, const char *id, uint64_t size, bool bytes) {
    struct name *name = reader_new_name(reader, id);
    if (name && reader_may_add_operation(reader, 0))
        reader_name_block(reader, name,
                          bytes ? trace_kmalloc(reader->trace, size)
                                : trace_alloc(reader->trace, size));
}

uint32_t reader_block_called(struct reader *reader, const char *id) {
    return names_entry(&reader->trace->names, id)->block;
}

uint32_t reader_live_block(struct reader *reader, const char *id, bool bytes) {
    uint32_t number = reader_block_called(reader, id);
    if (number == NO_BLOCK)
        input_fail(reader->input, _("the ID '%.40s' was never allocated"), id);
    else if (!reader->trace->blocks[number].live)
        input_fail(reader->input, _("the ID '%.40s' is freed twice"), id);
    else if (reader->trace->blocks[number].bytes != bytes)
        input_fail(reader->input, _("'%.40s' came from %s, so it needs %s"), id,
                   bytes ? "alloc" : "kmalloc", bytes ? "free" : "kfree");
    return reader_may_add_operation(reader, 0) ? number : NO_BLOCK;
}

void reader_free(struct reader *reader, const char *id, bool bytes) {
    uint32_t block = reader_live_block(reader, id, bytes);
    if (block != NO_BLOCK)
        trace_free(reader->trace, block);
}

void reader_note(const struct reader *reader, size_t count, const char *what) {
    if (count)
        buffer_add(&reader->trace->notes, _("%zu %s\n"), count, what);
}

void reader_choose_arena(struct reader *reader) {
    uint64_t peak = trace_peak(reader->trace, false) + trace_peak(reader->trace, true) / PGSIZE;
    if (reader->options.pages || peak <= DEFAULT_FRAMES)
        return;
    reader_add_range(reader, 0, MIN(2 * peak, most_frames(reader)));
    reader_note(reader, reader->trace->pages,
                _("frames make up the arena, since the peak exceeds the default one; --pages sets "
                  "another"));
}
