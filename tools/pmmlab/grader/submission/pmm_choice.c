/* Lets the preprocessor decide which of a pmm.c's assignments is compiled. */
#include "grader/submission/compiling.h"

enum { DEEPEST_INCLUDE = 3, MOST_FILES = 200 };

struct flattening {
    const char *directory;
    FILE *file;
    size_t files;
};

/* Writes the code with each header from the same directory in its place, since the macro that
 * chooses may be defined there. Other includes are left out. */
static void flatten(struct flattening *flat, const char *name, size_t depth) {
    char *rest = read_code(format("%s/%s", flat->directory, name));
    for (const char *line; (line = strsep(&rest, "\n"));) {
        const char *at = line;
        char *header = next_include(&at);
        if (!header)
            fprintf(flat->file, "%s\n", line);
        else if (depth < DEEPEST_INCLUDE && !strchr(header, '/') && flat->files++ < MOST_FILES)
            flatten(flat, header, depth + 1);
    }
}

/* NULL if the preprocessor fails. */
static char *preprocessed_pmm_c(const char *directory, const struct build_options *options,
                                struct error *error) {
    struct text text;
    flatten(&(struct flattening){directory, text_open(&text), 0}, "pmm.c", 0);
    text_close(&text);
    char *scratch = scratch_directory(error), *path = scratch ? format("%s/pmm.c", scratch) : NULL;
    if (path)
        write_file(path, text.string, text.length, error);
    struct command_line line = cross_compiler(NULL);
    add_defines(&line, options);
    ADD_WORDS(&line, "-w", "-E", "-P", "pmm.c");
    struct program_result result = run_bounded(line, scratch, error);
    return result.succeeded ? result.output : NULL;
}

char *manager_chosen_beside(const char *file, const struct build_options *options,
                            struct error *error) {
    char *directory = directory_of(file), *path = format("%s/pmm.c", directory),
         *code = read_code(path);
    char *expanded = code && matches("#[ \t]*if", code, NULL)
                         ? preprocessed_pmm_c(directory, options, error)
                         : NULL;
    return expanded ? manager_chosen_in(expanded) : code ? manager_chosen_in(code) : NULL;
}
