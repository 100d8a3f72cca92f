/* Asks addr2line where addresses are, and keeps the answers that lie in the manager's own files. */
#include "grader/submission/submission.h"

#include <inttypes.h>

#include "os/machines.h"

enum { DEEPEST_INLINING = 8, BYTES_QUOTED = 120 };

/* One address has several lines where functions were inlined. The innermost comes first. */
struct inlined_lines {
    struct source_line lines[DEEPEST_INLINING];
    size_t count;
};

/* A path in the debug information is the submission's to choose, so it is never opened. */
static const char *own_file_called(const struct submission *submission, const char *path) {
    if (!submission) {
        const char *in_tree = strstr(path, "kern/mm/");
        return in_tree && ends_with(path, ".c") ? shipped_path(in_tree) : NULL;
    }
    for_each (source, submission->sources)
        if (strcmp(file_name(path), source->copy) == 0)
            return source->path;
    return NULL;
}

static void add_line(const struct submission *submission, char *answer, struct inlined_lines *to) {
    char *colon = strrchr(answer, ':');
    size_t number = colon ? strtoul(colon + 1, NULL, 10) : 0;
    if (number == 0 || to->count == DEEPEST_INLINING)
        return;
    *colon = '\0';
    to->lines[to->count] = (struct source_line){own_file_called(submission, answer), number};
    to->count += to->lines[to->count].file != NULL;
}

static struct inlined_lines *look_up(const struct submission *submission, const uint64_t *addresses,
                                     size_t count) {
    struct inlined_lines *found = allocate(count, sizeof(*found));
    struct command_line line = {0};
    ADD_WORDS(&line, toolchain_setting("CROSS_ADDR2LINE"), "-a", "-i", "-e",
              submission ? submission->kernel : server_kernel(false));
    for (size_t i = 0; i < count; i++)
        ADD_WORDS(&line, format("%#" PRIx64, addresses[i]));
    char *rest = run_bounded(line, "/", &(struct error){0}).output;
    size_t answered = 0; /* each answer starts with its address */
    for (char *answer; (answer = strsep(&rest, "\n"));)
        if (starts_with(answer, "0x"))
            answered++;
        else if (answered > 0 && answered <= count)
            add_line(submission, answer, &found[answered - 1]);
    return found;
}

struct source_line *lines_at(const struct submission *submission, const uint64_t *addresses,
                             size_t count) {
    struct inlined_lines *found = look_up(submission, addresses, 2 * count);
    struct source_line *lines = allocate(count, sizeof(*lines));
    for (size_t i = 0; i < count; i++)
        lines[i] = found[found[2 * i].count ? 2 * i : 2 * i + 1].lines[0];
    return lines;
}

struct source_line line_of_failure(const struct submission *submission,
                                   const struct outcome *outcome) {
    struct source_line line =
        *lines_at(submission, (uint64_t[]){outcome->failure_pc, outcome->failure_caller}, 1);
    /* The compiler may share one call of panic among several assertions. */
    if (line.file && outcome->failure_line && starts_with(outcome->failure, file_name(line.file)))
        line.number = outcome->failure_line;
    return line;
}

struct source_line line_of_place(const struct submission *submission,
                                 const struct source_place *place) {
    return (struct source_line){own_file_called(submission, place->file), place->line};
}

/* A function that the loop calls comes and goes. The loop's own has the highest stack pointer. */
static size_t outermost_samples(const struct observations *seen, uint64_t *addresses) {
    uint64_t highest = 0;
    size_t count = 0;
    for (size_t i = 0; i < seen->sample_count; i++)
        highest = MAX(highest, seen->samples[i].sp);
    for (size_t i = 0; i < seen->sample_count; i++)
        if (seen->samples[i].sp == highest)
            addresses[count++] = seen->samples[i].pc;
    return count;
}

struct span_of_lines {
    const char *file; /* NULL if the samples are in different files, or not this deep */
    size_t first, last;
};

/* The lines that the samples cover at one level of inlining, where 0 is the outermost. */
static struct span_of_lines span_at(const struct inlined_lines *samples, size_t count,
                                    size_t level) {
    struct span_of_lines span = {NULL, SIZE_MAX, 0};
    for (size_t i = 0; i < count; i++) {
        if (samples[i].count == 0)
            continue;
        if (samples[i].count <= level)
            return (struct span_of_lines){0};
        struct source_line line = samples[i].lines[samples[i].count - 1 - level];
        if (span.file && strcmp(span.file, line.file) != 0)
            return (struct span_of_lines){0};
        span = (struct span_of_lines){line.file, MIN(span.first, line.number),
                                      MAX(span.last, line.number)};
    }
    return span;
}

struct source_line line_of_loop(const struct submission *submission,
                                const struct observations *seen) {
    uint64_t addresses[MOST_LOOP_SAMPLES];
    size_t count = outermost_samples(seen, addresses);
    struct inlined_lines *samples = look_up(submission, addresses, count);
    struct source_line loop = {0};
    for (size_t level = 0; level < DEEPEST_INLINING; level++) {
        struct span_of_lines span = span_at(samples, count, level);
        char *code = span.file ? read_code(span.file) : NULL;
        size_t number = code ? loop_around(code, span.first, span.last) : 0;
        if (number)
            loop = (struct source_line){span.file, number};
        if (!span.file || span.first != span.last) /* else they are all in one inlined call */
            break;
    }
    return loop;
}

const char *shown_path_of(const struct submission *submission, const char *path) {
    for (size_t i = 0; submission && i < count_of(submission->sources); i++)
        if (strcmp(path, submission->sources[i].path) == 0)
            return submission->sources[i].shown;
    return path;
}

/* The text may be NULL. */
static char *line_of(char *text, size_t number) {
    const char *at = text ? text : "";
    for (size_t i = 1; i < number && *at; i++) {
        at += strcspn(at, "\n");
        at += *at == '\n';
    }
    at += strspn(at, " \t");
    size_t length = utf8_cut(at, MIN(strcspn(at, "\n"), BYTES_QUOTED));
    while (length > 0 && strchr(" \t", at[length - 1]))
        length--;
    return format("%.*s", (int)length, at);
}

char *quote_line(struct source_line line) {
    char *text = line_of(read_source(line.file), line.number);
    return format("%s:%zu: %s", file_name(line.file), line.number, text);
}

char *statement_on(struct source_line line) {
    return line_of(read_code(line.file), line.number);
}
