/* Tries a file in each dialect, and keeps the attempt that went best. */
#include "grader/submission/work.h"

#include <errno.h>

#include "grader/submission/compiling.h"

#define ASSEMBLY "unit.s"

struct attempt {
    enum dialect dialect;
    char *refusal; /* no other dialect would help */
    struct program_result result;
    size_t complaints;
};

bool obstruct(struct obstacle *obstacle, enum state state, const char *format, ...) {
    if (obstacle->reason)
        return false;
    struct text text;
    va_list args;
    va_start(args, format);
    vfprintf(text_open(&text), format, args);
    va_end(args);
    *obstacle = (struct obstacle){state, text_close_printable(&text)};
    return false;
}

bool has_pmmlabs_headers(const struct unit *unit, enum dialect dialect) {
    return dialect == DIALECT_PMMLAB || (dialect == DIALECT_OF_ITS_LAB && unit->lab == PMMLAB_TREE);
}

char *first_error_in(const char *words) {
    const char *error = strstr(words, "error: "), *start = error;
    while (start && start > words && start[-1] != '\n')
        start--;
    return error ? format("%.*s", (int)strcspn(start, "\n"), start) : format("%s", words);
}

/* A call of an undeclared function is only a warning, but it may be declared in another dialect. */
static size_t count_complaints(struct program_result result) {
    enum { PER_ERROR = 1000 };
    return count_in(result.output, "implicit-function-declaration") +
           (result.succeeded ? 0 : PER_ERROR * (1 + count_in(result.output, " error: ")));
}

static struct attempt compile(const struct unit *unit, enum dialect dialect, const char *flags) {
    struct command_line line = compiler_for(unit, dialect);
    add_flags(&line, flags);
    ADD_WORDS(&line, "-H", "-Wall", "-Wno-unused", "-Wno-format", "-S", "-o", ASSEMBLY);
    struct attempt attempt = {dialect, .result = run_bounded(line, unit->directory, unit->error)};
    attempt.refusal = attempt.result.limit
                          ? format(_("The compiler did not finish. %s"), words_of(attempt.result))
                          : objection_to_includes(unit->directory, attempt.result.output);
    attempt.complaints = attempt.refusal ? 0 : count_complaints(attempt.result);
    return attempt;
}

/* Even what the file never uses is kept, since a static function may be its entry point. */
static struct attempt try_dialect(const struct unit *unit, enum dialect dialect) {
    return compile(unit, dialect, toolchain_setting("CROSS_KEEP_ALL"));
}

static struct attempt best_attempt(struct unit *unit) {
    enum dialect given = unit->served ? unit->served->dialect : unit->options->dialect;
    if (given)
        return try_dialect(unit, given);
    const enum dialect *next = dialects_to_try(unit->lab);
    struct attempt first = try_dialect(unit, *next++), best = first, last = first;
    while (*next && last.complaints) {
        last = try_dialect(unit, *next++);
        if (!last.refusal && last.complaints < best.complaints)
            best = last;
    }
    if (!best.result.succeeded && last.refusal)
        return last; /* it might have compiled in the dialect in which we refused it */
    if (!best.result.succeeded && first.dialect == DIALECT_OF_ITS_LAB)
        return first; /* these are the errors that the student's own make shows */
    if (best.result.succeeded && best.dialect != last.dialect) /* its assembly was overwritten */
        best = try_dialect(unit, best.dialect);
    if (best.dialect != first.dialect && first.dialect == DIALECT_OF_ITS_LAB)
        add_lines(&unit->advice,
                  _("It does not compile cleanly with the headers beside it, so %s's standard ones "
                    "were used.\n"),
                  dialect_name(best.dialect));
    if (best.result.succeeded && !first.result.succeeded && first.dialect == DIALECT_OF_ITS_LAB)
        add_lines(&unit->doubt,
                  _("It was graded with %s's standard headers, since it does not compile with its "
                    "own: %s\n"),
                  dialect_name(best.dialect), first_error_in(first.result.output));
    return best;
}

/* A header that is not named after the exercise may be the course's, and so be there at home. */
static bool lacks_a_foreign_type(const struct unit *unit, const char *words) {
    if (strstr(words, "error: unknown type") != strstr(words, "error: "))
        return false; /* later errors may only follow from the first */
    char *rest = format("%s", unit->stubs);
    bool does = false;
    for (const char *name; (name = strsep(&rest, " "));)
        does |= *name && !matches("pmm|fit|buddy|sl[aou]b|alloc|heap", name, NULL);
    return does;
}

static bool blame_for_errors(struct unit *unit, const char *words) {
    bool lacks_a_type = strstr(words, "unknown type") || strstr(words, "no member") ||
                        strstr(words, "undeclared") || strstr(words, "undefined type") ||
                        strstr(words, "incomplete");
    bool may_compile_at_home = unit->has_too_many_headers || strchr(unit->stubs, '/') ||
                               (unit->lab == LINUX_PROGRAM && *unit->stubs) ||
                               lacks_a_foreign_type(unit, words) ||
                               (unit->is_for_32_bits && !strstr(words, "error: expected"));
    obstruct(&unit->obstacle, may_compile_at_home ? UNSUPPORTED : GRADED,
             _("It does not compile:\n%s"), words);
    char **reason = &unit->obstacle.reason;
    if (unit->sources[0].is_alone && (lacks_a_type || *unit->stubs))
        add_lines(reason, _("Only this file is handed in, so all that it needs must be in it.\n"));
    else if (lacks_a_type && unit->lab == NO_LAB)
        add_lines(reason, _("If you added types or fields to your memlayout.h or pmm.h, hand those "
                            "in beside this file.\n"));
    if (*unit->stubs && (lacks_a_type || may_compile_at_home || strstr(words, "implicit")))
        add_lines(reason, _("Not found beside the file, and taken as empty:%s\n"), unit->stubs);
    if (lacks_a_type && !unit->sources[0].is_alone && (unit->lab == NO_LAB || *unit->stubs))
        add_lines(&unit->doubt,
                  _("It does not compile, but not all its headers were handed in: %s\n"),
                  first_error_in(words));
    if (unit->has_too_many_headers)
        add_lines(reason, _("It includes more headers than the limit of %d.\n"), MOST_HEADERS);
    return false;
}

/* Assembly code that was written for another processor may be sound there. */
static bool assemble(struct unit *unit, struct attempt attempt) {
    char *path = format("%s/" ASSEMBLY, unit->directory);
    const char *objection = attempt.refusal ? attempt.refusal : objection_to_assembly(path);
    struct command_line line = cross_compiler(NULL);
    ADD_WORDS(&line, "-c", ASSEMBLY, "-o", UNIT_OBJECT);
    struct program_result result =
        objection ? (struct program_result){0} : run_bounded(line, unit->directory, unit->error);
    remove(path);
    if (objection)
        return obstruct(&unit->obstacle, UNSUPPORTED, "%s", objection);
    return result.succeeded ||
           obstruct(&unit->obstacle, UNSUPPORTED, _("It does not assemble for RISC-V:\n%s"),
                    words_of(result));
}

static bool write_copy(const struct unit *unit, const char *glue) {
    char *path = format("%s/%s", unit->directory, unit->sources[0].copy),
         *text = format("%s\n\n%s", unit->text, glue);
    return write_file(path, text, strlen(text), unit->error);
}

/* The student's own name, for the compiler's messages, unless it could be taken for an option. */
static char *name_for_copy(const char *path) {
    char *name = printable(file_name(path), false);
    bool is_c = ends_with(name, ".c") && strlen(name) < 200;
    return format("%s%.200s%s", strchr("-@", *name) ? "_" : "", name, is_c ? "" : ".c");
}

static bool read_text(struct unit *unit) {
    if ((unit->text = read_source(unit->sources[0].path)))
        return true;
    if (errno == EFBIG)
        return obstruct(&unit->obstacle, UNSUPPORTED,
                        _("It is larger than the limit of %d MiB for a source file."),
                        LARGEST_SOURCE >> 20);
    if (errno != ENOENT && errno != ENOTDIR && errno != EINVAL)
        set_error(unit->error, _("cannot read %s: %s"), unit->sources[0].shown, strerror(errno));
    return obstruct(&unit->obstacle, MISSING, _("It cannot be read: %s."),
                    errno == EINVAL ? _("it is not an ordinary file") : strerror(errno));
}

struct unit *unit_of(struct source_file file, struct source_file *headers,
                     const struct build_options *options, const struct unit *served,
                     struct error *error) {
    struct unit *unit = allocate(1, sizeof(*unit));
    *unit = (struct unit){.options = options, .served = served, .headers = headers, .error = error};
    file.copy = name_for_copy(file.path);
    PUSH(unit->sources, file);
    if (!read_text(unit))
        return unit;
    if (!(unit->directory = scratch_directory(error)) || !write_copy(unit, "")) {
        obstruct(&unit->obstacle, ERROR, "%s", error->message);
        return unit;
    }
    gather_headers(unit, without_comments(format("%s", unit->text)));
    if (unit->lab == LINUX_PROGRAM && !is_directory(libc_headers())) {
        obstruct(
            &unit->obstacle, UNSUPPORTED,
            _("It is written for Linux, and glibc's headers for RISC-V are not in %s. On Debian "
              "and Ubuntu, they are the package libc6-dev-riscv64-cross. macOS has none, so it "
              "cannot be graded "
              "there."),
            libc_headers());
        return unit;
    }
    struct attempt best = best_attempt(unit);
    unit->dialect = best.dialect;
    const char *trouble = NULL;
    if (!best.refusal && !best.result.succeeded)
        blame_for_errors(unit, words_of(best.result));
    else if (assemble(unit, best))
        trouble = read_symbols(format("%s/" UNIT_OBJECT, unit->directory), &unit->symbols, error);
    if (trouble)
        obstruct(&unit->obstacle, UNSUPPORTED, "%s", trouble);
    return unit;
}

/* It has compiled without our lines, so a failure now is ours. */
bool compile_with_glue(struct unit *unit, const char *glue) {
    write_copy(unit, glue);
    struct attempt attempt =
        compile(unit, unit->dialect, unit->options->purpose == TO_DEBUG ? "-O0 -g3" : "-O2");
    if (!attempt.refusal && !attempt.result.succeeded)
        return obstruct(&unit->obstacle, UNSUPPORTED,
                        _("It compiles, but not with the lines that pmmlab adds to call it:\n%s"),
                        words_of(attempt.result));
    if (!attempt.refusal)
        add_lines(&unit->advice, "%s", words_of(attempt.result));
    return assemble(unit, attempt);
}
