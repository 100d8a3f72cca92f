/* Tries a submission in each dialect, and keeps the attempt that went best. */
#include "submission/compile.h"

#include "os/base.h"
#include "os/files.h"
#include "submission/dialect.h"
#include "submission/source.h"
#include "submission/vet.h"

enum { LINES_QUOTED = 20, BYTES_QUOTED = 4000 };

struct attempt {
    enum dialect dialect;
    char *symbol;
    struct heap_entries heap;
    bool is_a_heap;
    char *refusal; /* no other dialect would help */
    struct program_result result;
    size_t complaints;
};

char *words_of(struct program_result result) {
    if (result.limit)
        return format(_("It went over the limit of %s.\n"), result.limit);
    const char *text = result.output, *end = text;
    for (size_t lines = 0; *end && lines < LINES_QUOTED && end - text < BYTES_QUOTED; end++)
        lines += *end == '\n';
    return format("%.*s%s", (int)(end - text), text, *end ? "...\n" : "");
}

static size_t count_in(const char *text, const char *words) {
    size_t count = 0;
    for (; (text = strstr(text, words)); text++)
        count++;
    return count;
}

/* A call of an undeclared function is only a warning, but it may be declared in another dialect. */
static size_t count_complaints(struct program_result result) {
    enum { PER_ERROR = 1000 };
    return count_in(result.output, "implicit-function-declaration") +
           (result.succeeded ? 0 : PER_ERROR * (1 + count_in(result.output, " error: ")));
}

/* A file with both is taken for a page manager only if that is asked for, or its name suggests a
 * policy. */
static bool is_graded_as_a_heap(const struct submission *submission, const struct headers *headers,
                                const struct attempt *attempt) {
    if (submission->policy != POLICY_UNKNOWN || !attempt->heap.alloc)
        return submission->policy == POLICY_HEAP;
    if (!attempt->symbol)
        return true;
    return !submission->options.prefers_pages &&
           policy_of_manager(headers->own_code, attempt->symbol, submission->file) ==
               POLICY_UNKNOWN;
}

static const char *or_zero(const char *name) {
    return name ? name : "0";
}

static void write_exports(FILE *file, const struct attempt *attempt) {
    const struct heap_entries *heap = &attempt->heap;
    fputs("\n\n#include <pmmlab_exports.h>\nconst struct pmmlab_exports pmmlab_exports = "
          "{PMMLAB_PAGE_LAYOUT,",
          file);
    if (attempt->symbol)
        fprintf(file, " PMMLAB_MANAGER(%s),", attempt->symbol);
    if (attempt->is_a_heap)
        fprintf(file, " .heap_alloc = %s, %s, %s, %s, %s, %d", heap->alloc, heap->free,
                or_zero(heap->init), or_zero(heap->calloc), or_zero(heap->realloc),
                heap->free_takes_a_size);
    fputs("};\n", file);
}

static void write_source(const struct submission *submission, const char *text,
                         const struct attempt *attempt) {
    struct text source;
    fputs(text, text_open(&source));
    if (attempt->is_a_heap && attempt->heap.alloc && attempt->dialect != DIALECT_LIBC)
        fputs("\n\n#include <memlayout.h>", source.file);
    if (attempt->is_a_heap ? attempt->heap.alloc : attempt->symbol)
        write_exports(source.file, attempt);
    text_close(&source);
    char *path = submission_scratch_path(submission, submission->sources[0].copy);
    write_file(path, source.string, source.length, OR_DIE);
    free(source.string);
    free(path);
}

static void preprocess(const struct submission *submission, const struct headers *headers,
                       struct attempt *attempt) {
    struct command_line line = compiler_for(submission, headers, attempt->dialect);
    ADD_WORDS(&line, "-w", "-H", "-E", "-P", "-o", "source.i");
    struct program_result result = run_bounded(&line, submission->directory, OR_DIE);
    attempt->refusal = result.limit ? format(_("The compiler did not finish. %s"), words_of(result))
                                    : objection_to_includes(submission, result.output);
    char *path = submission_scratch_path(submission, "source.i"), *expanded = read_code(path);
    attempt->symbol = manager_defined_in(expanded ? expanded : headers->own_code);
    attempt->heap =
        find_heap_entries(expanded ? expanded : headers->own_code, submission->options.entries);
    attempt->is_a_heap = is_graded_as_a_heap(submission, headers, attempt);
    remove(path);
    free(expanded);
    free(path);
    free(result.output);
    free(line.words);
}

/* Where GDB will look for the source. */
static char *home_of(const struct submission *submission) {
    char *real = realpath(submission->file, NULL),
         *home = directory_of(real ? real : submission->file);
    free(real);
    return home;
}

static struct attempt try_dialect(const struct submission *submission,
                                  const struct headers *headers, const char *text,
                                  enum dialect dialect) {
    struct attempt attempt = {.dialect = dialect};
    write_source(submission, text, &attempt);
    preprocess(submission, headers, &attempt);
    if (attempt.refusal)
        return attempt;
    write_source(submission, text, &attempt);
    struct command_line line = compiler_for(submission, headers, dialect);
    ADD_WORDS(&line, "-Wall", "-Wno-unused", "-Wno-format", "-S", "-o", SUBMISSION_ASSEMBLY);
    ADD_WORDS(&line,
              format("-fdebug-prefix-map=%s=%s", submission->directory, home_of(submission)));
    attempt.result = run_bounded(&line, submission->directory, OR_DIE);
    attempt.complaints = count_complaints(attempt.result);
    if (attempt.result.limit)
        attempt.refusal = format(_("The compiler did not finish. %s"), words_of(attempt.result));
    free(line.words);
    return attempt;
}

static struct attempt best_attempt(struct submission *submission, const struct headers *headers,
                                   const char *text) {
    if (submission->options.dialect)
        return try_dialect(submission, headers, text, submission->options.dialect);
    const enum dialect *next = dialects_to_try(headers->lab);
    struct attempt first = try_dialect(submission, headers, text, *next++), best = first,
                   last = first;
    while (*next && last.complaints) {
        last = try_dialect(submission, headers, text, *next++);
        if (!last.refusal && last.complaints < best.complaints)
            best = last;
    }
    if (!best.result.succeeded && first.dialect == DIALECT_OF_ITS_LAB)
        return first; /* these are the errors that the student's own make shows */
    if (best.result.succeeded && best.dialect != last.dialect) /* its assembly was overwritten */
        best = try_dialect(submission, headers, text, best.dialect);
    if (best.dialect != first.dialect && first.dialect == DIALECT_OF_ITS_LAB)
        submission_advise(submission, format(_("It does not compile cleanly with the headers "
                                               "beside it, so %s's standard ones were used.\n"),
                                             dialect_name(best.dialect)));
    return best;
}

static char *describe_errors(const struct attempt *attempt, const struct headers *headers) {
    char *words = words_of(attempt->result);
    struct text text;
    fprintf(text_open(&text), _("It does not compile:\n%s"), words);
    bool lacks_a_type = strstr(words, "unknown type") || strstr(words, "no member") ||
                        strstr(words, "undeclared") || strstr(words, "undefined type") ||
                        strstr(words, "incomplete");
    if (lacks_a_type && headers->lab == NO_LAB)
        fputs(_("If you added types or fields to your memlayout.h or pmm.h, hand those in beside "
                "this file.\n"),
              text.file);
    if (*headers->stubs && (lacks_a_type || strstr(words, "implicit")))
        fprintf(text.file, _("Not found beside the file, and taken as empty:%s\n"), headers->stubs);
    if (headers->too_many)
        fprintf(text.file, _("It includes more headers than the limit of %d.\n"), MOST_HEADERS);
    free(words);
    return text_close(&text);
}

bool compile_submission(struct submission *submission, const struct headers *headers,
                        const char *text) {
    struct attempt best = best_attempt(submission, headers, text);
    submission->symbol = best.symbol;
    submission->dialect = best.dialect;
    submission->heap = best.heap;
    submission->policy = best.is_a_heap ? POLICY_HEAP : submission->policy;
    if (best.refusal)
        return submission_refuse(submission, best.refusal);
    if (!best.result.succeeded)
        return submission_refuse(submission, describe_errors(&best, headers));
    submission_advise(submission, words_of(best.result));
    return true;
}
