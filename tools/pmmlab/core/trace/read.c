/* Chooses a trace's reader by its first line, and checks the arena at the end. */
#include "core/trace/reader.h"

static void read_by_content(struct reader *reader) {
    struct input *input = reader->input;
    const char *line;
    do {
        if (!input_next_line(input)) {
            input_fail(input, "the trace is empty");
            return;
        }
        line = input->line + strspn(input->line, " ,;");
    } while (!*line || (*line == '#' && !starts_with(line, "# tracer:")));

    if (looks_like_linux(line))
        read_linux(reader);
    else if (looks_like_rep(line))
        read_rep(reader);
    else if (looks_like_ostep(line))
        read_ostep(reader);
    else
        read_native(reader);
}

static void require_disjoint_ranges(struct reader *reader) {
    const struct trace *trace = reader->trace;
    if (trace->range_count < 2 || reader->input->failed)
        return;
    char *taken = calloc(trace->span, 1);
    for (size_t i = 0; reader_has_memory(reader, taken) && i < trace->range_count; i++) {
        const char *clash = memchr(taken + trace->ranges[i].first, true, trace->ranges[i].count);
        if (clash) {
            reader->input->line_number = reader->range_lines[i];
            input_fail(reader->input, "this hole overlaps an earlier one at frame %td",
                       clash - taken);
            break;
        }
        memset(taken + trace->ranges[i].first, true, trace->ranges[i].count);
    }
    free(taken);
}

bool trace_parse(struct input *input, struct read_options options, struct trace *trace) {
    *trace = trace_new(input->name);
    struct reader reader = {.input = input, .trace = trace, .options = options};
    read_by_content(&reader);
    require_disjoint_ranges(&reader);
    if (trace->range_count == 0)
        trace_set_pages(trace, options.pages ? options.pages : DEFAULT_FRAMES);
    reader_has_memory(&reader, !trace->notes.out_of_memory);
    free(reader.range_lines);
    if (input->failed)
        trace_destroy(trace);
    return !input->failed;
}
