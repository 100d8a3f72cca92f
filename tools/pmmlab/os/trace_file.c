/* Finding, loading and writing the files of traces. */
#include "os/files.h"

#include <unistd.h>

#include "byte_allocator.h"

#define SHIPPED_DIRECTORY "tools/traces"

void print_notes(const struct trace *trace) {
    for (const char *line = buffer_text(&trace->notes); *line; line = strchr(line, '\n') + 1)
        note("%s: %.*s", trace->name, (int)strcspn(line, "\n"), line);
}

static struct trace trace_read(const char *path, const char *name, struct read_options options,
                               struct error *error) {
    struct input *input = input_open(path, error);
    if (!input)
        return trace_new(name);
    struct trace trace;
    input->name = name;
    trace_parse(input, options, &trace);
    if (input_close(input, error))
        print_notes(&trace);
    return trace;
}

static char *shipped_trace_path(const char *name) {
    static const char *const endings[] = {"", ".trace", ".gz", ".trace.gz"};
    for (size_t i = 0; i < LENGTH(endings); i++) {
        char *path = shipped_path(format(SHIPPED_DIRECTORY "/%s%s", name, endings[i]));
        if (access(path, F_OK) == 0 && !is_directory(path))
            return path;
    }
    return NULL;
}

struct trace trace_load_shipped(const char *name, struct read_options options,
                                struct error *error) {
    char *path = shipped_trace_path(name);
    if (!path)
        set_error(error, _("%s: %s. To see the shipped traces, run pmmlab list --traces"), name,
                  is_directory(name) ? _("it is a directory") : _("no such file"));
    return path ? trace_read(path, name, options, error) : trace_new(name);
}

struct trace trace_load(const char *path, struct read_options options, struct error *error) {
    bool is_file = access(path, F_OK) == 0 && !is_directory(path);
    if (is_file || strcmp(path, "-") == 0 || strchr(path, '/'))
        return trace_read(path, path, options, error);
    return trace_load_shipped(path, options, error);
}

char **shipped_trace_names(struct error *error) {
    static const char *const endings[] = {".trace", ".trace.gz"};
    char **files = names_in_folder(shipped_path(SHIPPED_DIRECTORY), error), **names = NULL;
    for (size_t i = 0; i < LENGTH(endings); i++)
        for_each (file, files)
            if (ends_with(*file, endings[i]))
                PUSH(names, format("%.*s", (int)(strlen(*file) - strlen(endings[i])), *file));
    return names;
}

static void write_layout(const struct trace *trace, FILE *file) {
    size_t end = 0;
    for (size_t i = 0; i < trace->range_count; i++)
        end = MAX(end, trace->ranges[i].first + trace->ranges[i].count);
    bool is_one_range =
        trace->range_count == 1 && trace->ranges[0].count == trace->span && !trace->has_partitions;
    if (is_one_range || end < trace->span)
        fprintf(file, "pages %zu\n", trace->span);
    for (size_t i = 0; i < trace->range_count && !is_one_range; i++)
        if (trace->has_partitions)
            fprintf(file, "partitions %zu\n", trace->ranges[i].count);
        else
            fprintf(file, "hole %zu %zu\n", trace->ranges[i].first, trace->ranges[i].count);
    for (size_t i = 0; i < trace->used_count; i++)
        fprintf(file, "used %s %zu %zu\n", block_name(trace, i), trace->used[i].first,
                trace->used[i].count);
    if (trace->has_rover)
        fprintf(file, "rover %zu\n", trace->rover);
}

void trace_write(const struct trace *trace, FILE *file) {
    if (*trace->unit)
        fprintf(file, "# One frame stands for 1%s.\n", trace->unit);
    write_layout(trace, file);
    if (trace->heap != LAB_SLUB)
        fprintf(file, "heap %s\n", byte_allocators[trace->heap].name);
    for (size_t i = 0; i < trace->op_count; i++) {
        if (i > 0 && i == trace->counted_from)
            fputs("# The set-up ends here.\n", file);
        struct pool *pool = pool_open();
        fprintf(file, "%s\n", op_text(trace, &trace->ops[i]));
        pool_close(pool);
    }
}
