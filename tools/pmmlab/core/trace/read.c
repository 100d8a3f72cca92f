#include "core/trace/reader.h"

#include <dirent.h>
#include <unistd.h>

#include "os/files.h"

#define SHIPPED_DIRECTORY "tools/traces"

static void read_by_content(struct reader *reader) {
    struct input *input = reader->input;
    const char *line;
    do {
        if (!input_next_line(input))
            input_fail(input, "the trace is empty");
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
    if (trace->range_count < 2)
        return;
    free(reader->array);
    char *taken = reader->array = allocate(trace->span, 1);
    for (size_t i = 0; i < trace->range_count; i++) {
        const char *clash = memchr(taken + trace->ranges[i].first, true, trace->ranges[i].count);
        if (clash) {
            reader->input->line_number = reader->range_lines[i];
            input_fail(reader->input, "this hole overlaps an earlier one at frame %td",
                       clash - taken);
        }
        memset(taken + trace->ranges[i].first, true, trace->ranges[i].count);
    }
}

static bool try_to_read(struct reader *reader) {
    if (setjmp(reader->input->on_error))
        return false;
    read_by_content(reader);
    require_disjoint_ranges(reader);
    if (reader->trace->range_count == 0)
        trace_set_pages(reader->trace,
                        reader->options.pages ? reader->options.pages : DEFAULT_FRAMES);
    return true;
}

bool trace_parse(struct input *input, struct read_options options, struct trace *trace) {
    *trace = trace_new(input->name);
    struct reader reader = {.input = input, .trace = trace, .options = options};
    bool valid = try_to_read(&reader);
    free(reader.range_lines);
    free(reader.array);
    names_destroy(reader.table);
    if (!valid)
        trace_destroy(trace);
    return valid;
}

static struct trace trace_read(struct input *input, struct read_options options) {
    struct trace trace;
    if (!trace_parse(input, options, &trace)) {
        fprintf(stderr, "%s\n", input->error);
        exit(STATUS_BAD_INPUT);
    }
    input_close(input);
    return trace;
}

static char *shipped_trace_path(const char *name) {
    static const char *const endings[] = {"", ".trace", ".gz", ".trace.gz"};
    char *directory = shipped_path(SHIPPED_DIRECTORY), *found = NULL;
    for (size_t i = 0; i < LENGTH(endings) && !found; i++) {
        char *path = format("%s/%s%s", directory, name, endings[i]);
        if (access(path, F_OK) == 0 && !is_directory(path))
            found = path;
        else
            free(path);
    }
    free(directory);
    return found;
}

struct trace trace_load_shipped(const char *name, struct read_options options) {
    char *path = shipped_trace_path(name);
    if (!path)
        die("%s: %s; pmmlab list --traces names the shipped traces", name,
            is_directory(name) ? "it is a directory" : "no such file");
    struct input *input = input_open(path);
    input->name = name;
    free(path);
    return trace_read(input, options);
}

struct trace trace_load(const char *path, struct read_options options) {
    bool is_file = access(path, F_OK) == 0 && !is_directory(path);
    if (is_file || strcmp(path, "-") == 0 || strchr(path, '/'))
        return trace_read(input_open(path), options);
    return trace_load_shipped(path, options);
}

char **shipped_trace_names(void) {
    static const char *const endings[] = {".trace", ".trace.gz"};
    struct dirent **entries;
    char *directory = shipped_path(SHIPPED_DIRECTORY), **names = NULL;
    int entry_count = scandir(directory, &entries, NULL, alphasort);
    if (entry_count < 0)
        die("the shipped traces are missing from %s", directory);
    size_t count = 0;
    for (size_t e = 0; e < LENGTH(endings); e++) {
        for (int i = 0; i < entry_count; i++) {
            const char *name = entries[i]->d_name;
            if (ends_with(name, endings[e]))
                PUSH(names, count, format("%.*s", (int)(strlen(name) - strlen(endings[e])), name));
        }
    }
    PUSH(names, count, NULL);
    free(directory);
    return names;
}
