#include "core/trace/reader.h"

static size_t most_frames(const struct reader *reader) {
    return reader->options.for_qemu ? MOST_QEMU_FRAMES : MOST_FRAMES;
}

void reader_add_range(struct reader *reader, uint64_t first, uint64_t count) {
    if (reader->options.pages)
        return;
    size_t most = most_frames(reader);
    if (count == 0)
        input_fail(reader->input, "an arena or a hole cannot be empty");
    if (first > most || count > most - first)
        input_fail(reader->input, "the arena is over the limit of %s",
                   reader->options.for_qemu ? "2^22 (4194304) frames in QEMU"
                                            : "2^24 (16777216) frames");
    if (reader->trace->range_count == most)
        input_fail(reader->input, "there are more holes than frames, so some overlap");
    trace_add_range(reader->trace, first, count);
    PUSH(reader->range_lines, reader->range_line_count, reader->input->line_number);
}

void reader_count_operations(struct reader *reader, size_t pending) {
    reader->trace->line = reader->input->line_number;
    if (reader->trace->op_count + pending >= MOST_OPERATIONS)
        input_fail(reader->input, "the trace is over the limit of 20 million operations");
}

void reader_alloc(struct reader *reader, const char *id, uint64_t size, bool bytes) {
    struct trace *trace = reader->trace;
    struct name *name = names_entry(&trace->names, id);
    if (name->block != NO_BLOCK && trace->blocks[name->block].live)
        input_fail(reader->input, "the ID '%.40s' is still live: free it first, or use another",
                   id);
    reader_count_operations(reader, 0);
    name->block = bytes ? trace_kmalloc(trace, size) : trace_alloc(trace, size);
    trace->blocks[name->block].name = name->word;
}

uint32_t reader_live_block(struct reader *reader, const char *id, bool bytes) {
    uint32_t number = names_entry(&reader->trace->names, id)->block;
    if (number == NO_BLOCK)
        input_fail(reader->input, "the ID '%.40s' was never allocated", id);
    const struct block *block = &reader->trace->blocks[number];
    if (!block->live)
        input_fail(reader->input, "the ID '%.40s' is freed twice", id);
    if (block->bytes != bytes)
        input_fail(reader->input, "'%.40s' came from %s", id,
                   bytes ? "alloc, so it needs free" : "kmalloc, so it needs kfree");
    reader_count_operations(reader, 0);
    return number;
}

void reader_note(const struct reader *reader, size_t count, const char *what) {
    if (count && !reader->options.quiet)
        note("%s: %zu %s", reader->input->name, count, what);
}

void reader_choose_arena(struct reader *reader) {
    uint64_t peak = trace_peak(reader->trace, false) + trace_peak(reader->trace, true) / PGSIZE;
    if (reader->options.pages || peak <= DEFAULT_FRAMES)
        return;
    reader_add_range(reader, 0, MIN(2 * peak, most_frames(reader)));
    reader_note(
        reader, reader->trace->pages,
        "frames make up the arena, since the peak exceeds the default one; --pages sets another");
}
