/* Works out what is free, used and reserved at the start. */
#include "core/trace/reader.h"

static void check_combination(struct reader *reader, const struct arena_lines *layout,
                              enum keyword keyword) {
    const uint32_t *seen = layout->first_line;
    bool has_a_list = seen[HOLES] || seen[PARTITIONS],
         has_addresses = seen[PAGES] || seen[HOLE] || seen[USED];
    bool is_repeated = seen[keyword] != reader->input->line_number;
    if (layout->is_finished)
        input_fail(reader->input, _("this line describes the arena (the memory), so it must come "
                                    "before the first operation"));
    else if (is_repeated && (keyword == PAGES || keyword == ROVER || keyword == MIN_BLOCK))
        input_fail(reader->input, _("'%s' is given twice"), usage_of(keyword));
    else if ((seen[HOLES] && seen[PARTITIONS]) || (has_a_list && has_addresses))
        input_fail(
            reader->input,
            _("the arena is given twice: 'holes' and 'partitions' stand alone. To give addresses, "
              "write 'memory SIZE' with 'hole FRAME SIZE' or 'used ID FRAME SIZE'"));
}

static void add_used(struct reader *reader, struct arena_lines *layout, const char *id,
                     uint64_t start, uint64_t size) {
    if (!reader_may_add_range(reader, start, size))
        return;
    PUSH(layout->used_lines, reader->input->line_number);
    struct name *name = reader_new_name(reader, id);
    if (name)
        reader_name_block(
            reader, name,
            trace_use(reader->trace, (struct frame_range){(size_t)start, (size_t)size}));
}

void layout_add(struct reader *reader, struct arena_lines *layout, enum keyword keyword,
                const char *id, uint64_t start, uint64_t size) {
    struct trace *trace = reader->trace;
    if (!layout->first_line[keyword])
        layout->first_line[keyword] = reader->input->line_number;
    check_combination(reader, layout, keyword);
    if (keyword == HOLES || keyword == PARTITIONS) {
        reader_add_range(reader, trace->range_count ? trace->span + 1 : 0, size);
        trace->has_spacers = trace->range_count > 1;
        trace->has_partitions = keyword == PARTITIONS && !reader->options.pages;
    } else if (keyword == HOLE) {
        reader_add_range(reader, start, size);
    } else if (keyword == USED) {
        add_used(reader, layout, id, start, size);
    } else if (keyword == ROVER) {
        trace->has_rover = true;
        trace->rover = (size_t)MIN(size, SIZE_MAX);
    } else if (keyword == MIN_BLOCK && size > MOST_FRAMES) {
        input_fail(reader->input, _("min-block is over the limit of 2^24 (16777216) frames"));
    } else if (keyword == MIN_BLOCK) {
        layout->min_block = size;
    } else if (!reader->options.pages && reader_may_add_range(reader, 0, size)) {
        layout->memory = size;
    }
}

/* `taken` has a byte for each frame of memory. */
static void claim(struct reader *reader, char *taken, size_t memory, struct frame_range place,
                  uint32_t line) {
    bool is_inside = place.first + place.count <= memory;
    const char *clash = is_inside ? memchr(taken + place.first, true, place.count) : NULL;
    reader->input->line_number = line;
    if (!is_inside)
        input_fail(reader->input, _("this reaches past the end of memory, at frame %zu"), memory);
    else if (clash)
        input_fail(reader->input, _("this overlaps another hole or block at frame %td"),
                   clash - taken);
    else
        memset(taken + place.first, true, place.count);
}

static void add_what_is_not_used(struct trace *trace, const char *taken, size_t memory) {
    for (size_t first = 0, end; first < memory; first = end + 1) {
        const char *next = memchr(taken + first, true, memory - first);
        end = next ? (size_t)(next - taken) : memory;
        if (end > first)
            trace_add_range(trace, first, end - first);
    }
}

void layout_finish(struct reader *reader, struct arena_lines *layout) {
    struct trace *trace = reader->trace;
    if (layout->is_finished)
        return;
    layout->is_finished = true;
    uint32_t line = reader->input->line_number;
    size_t memory = reader->options.pages ? reader->options.pages
                    : layout->memory      ? (size_t)layout->memory
                    : trace->range_count  ? trace->span
                                          : DEFAULT_FRAMES;
    char *taken = allocate(memory, 1);
    for (size_t i = 0; i < trace->range_count && !reader->input->failed; i++)
        claim(reader, taken, memory, trace->ranges[i], reader->range_lines[i]);
    for (size_t i = 0; i < trace->used_count && !reader->input->failed; i++)
        claim(reader, taken, memory, trace->used[i], layout->used_lines[i]);
    if (trace->range_count == 0)
        add_what_is_not_used(trace, taken, memory);
    trace->span = memory;
    reader->input->line_number = layout->first_line[ROVER];
    if (trace->rover > memory)
        input_fail(reader->input, _("the rover lies past the end of memory, at frame %zu"), memory);
    reader->input->line_number = line;
    discard(taken);
}
