/* Chooses a trace's reader by its first line. */
#include "core/trace/reader.h"

/* Formats that people try, but that are not read. */
static const char *other_format(const char *line) {
    size_t digits = strspn(line + strspn(line, "=-"), "0123456789");
    if (starts_with(line, "= Start") || (starts_with(line, "@ ") && strstr(line, " 0x")))
        return "mtrace";
    if (((starts_with(line, "==") || starts_with(line, "--")) && digits) ||
        starts_with(line, "desc: "))
        return "valgrind";
    return NULL;
}

static void read_by_content(struct reader *reader) {
    struct input *input = reader->input;
    const char *line;
    do {
        if (!input_next_line(input)) {
            if (!reader->options.for_browser) /* there it is how every new exercise begins */
                input_fail(input, _("the trace is empty"));
            return;
        }
        line = input->line + strspn(input->line, " ,;");
    } while (!*line || (*line == '#' && !starts_with(line, "# tracer:")));

    if (other_format(line))
        input_fail(input,
                   _("this is the output of %s, which pmmlab does not read. Write each call as a "
                     "line like 'kmalloc A 24' or 'kfree A'"),
                   other_format(line));
    else if (looks_like_linux(line))
        read_linux(reader);
    else if (looks_like_rep(line))
        read_rep(reader);
    else if (looks_like_ostep(line))
        read_ostep(reader);
    else
        read_native(reader);
}

bool trace_parse(struct input *input, struct read_options options, struct trace *trace) {
    *trace = trace_new(input->name);
    struct reader reader = {.input = input, .trace = trace, .options = options};
    read_by_content(&reader);
    if (trace->span == 0)
        trace_set_pages(trace, options.pages ? options.pages : DEFAULT_FRAMES);
    if (input->failed)
        trace_destroy(trace);
    return !input->failed;
}
