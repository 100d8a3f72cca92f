/*
 * From source to kernel. The compiler runs on the host, so it is kept from reading anything but the
 * submission and the kit: a file could otherwise include a solution, or print a teacher's files.
 */
#include "os/submission/submission.h"

#include <ctype.h>
#include <errno.h>
#include <strings.h>

#include "os/base.h"
#include "os/files.h"
#include "os/submission/headers.h"
#include "os/submission/locate.h"
#include "os/submission/source.h"
#include "os/submission/toolchain.h"
#include "os/user_text.h"

enum { LINES_QUOTED = 20, BYTES_QUOTED = 4000, LARGEST_ASSEMBLY = 64 << 20 };

/* Each stage returns false once it has set `error`. */
static bool refuse(struct submission *submission, char *error) {
    submission->error = printable(error, true);
    free(error);
    return false;
}

static char *first_lines(const char *text) {
    const char *end = text;
    for (size_t lines = 0; *end && lines < LINES_QUOTED && end - text < BYTES_QUOTED; end++)
        lines += *end == '\n';
    return format("%.*s%s", (int)(end - text), text, *end ? "...\n" : "");
}

static void advise(struct submission *submission, char *advice) {
    char *earlier = submission->advice, *clean = printable(advice, true);
    submission->advice = format("%s%s", earlier, clean);
    free(earlier);
    free(clean);
    free(advice);
}

static char *in_scratch(const struct submission *submission, const char *name) {
    return format("%s/%s", submission->directory, name);
}

/* The student's own name, for the compiler's messages, unless it could be taken for an option. */
static char *name_for_copy(const char *path) {
    char *name = printable(file_name(path), false);
    bool is_c = ends_with(name, ".c") && strlen(name) < 200;
    char *safe = format("%s%.200s%s", strchr("-@", *name) ? "_" : "", name, is_c ? "" : ".c");
    free(name);
    return safe;
}

static void write_source(const struct submission *submission, const char *text, size_t size) {
    struct text source;
    FILE *file = text_open(&source);
    fwrite(text, 1, size, file);
    if (submission->symbol)
        fprintf(file, "\n\nconst struct pmm_manager *const submitted_manager = &%s;\n",
                submission->symbol);
    text_close(&source);
    char *path = in_scratch(submission, submission->copy);
    write_file(path, source.string, source.length);
    free(path);
    free(source.string);
}

static struct command_line compiler_for_source(const struct submission *submission) {
    struct command_line line = cross_compiler();
    add_flags(&line, "-std=gnu99 -O2 -g -fno-builtin -fno-common -fno-strict-aliasing");
    add_flags(&line, toolchain_setting("CROSS_LENIENT"));
    ADD_WORDS(&line, "-I", kit_path("include"), "-idirafter", OWN_HEADERS, submission->copy);
    return line;
}

static bool is_within(const char *path, const char *directory) {
    char *real = realpath(directory, NULL);
    bool within = real && starts_with(path, real) && path[strlen(real)] == '/';
    free(real);
    return within;
}

static bool may_be_included(const struct submission *submission, const char *name) {
    static const char *compilers_own;
    if (!compilers_own)
        compilers_own = toolchain_setting("CROSS_HEADERS");
    char *path = *name == '/' ? format("%s", name) : in_scratch(submission, name);
    char *real = realpath(path, NULL), *kit = kit_path("include");
    bool allowed = real && (is_within(real, submission->directory) || is_within(real, kit) ||
                            is_within(real, compilers_own));
    free(kit);
    free(real);
    free(path);
    return allowed;
}

/* -H lists each file as it is opened, behind one dot for every level of nesting. */
static bool vet_includes(struct submission *submission) {
    struct command_line line = compiler_for_source(submission);
    ADD_WORDS(&line, "-w", "-H", "-E", "-P", "-o", "source.i");
    char *output;
    run_bounded(&line, submission->directory, &output);
    if (starts_with(output, OVER_LIMIT))
        return refuse(submission, format("The compiler did not finish. " OVER_LIMIT));
    for (char *rest = output, *entry; (entry = strsep(&rest, "\n"));) {
        size_t dots = strspn(entry, ".");
        if (dots && entry[dots] == ' ' && !may_be_included(submission, entry + dots + 1))
            return refuse(submission,
                          format("It includes %.200s, which is not part of the submission.",
                                 entry + dots + 1));
    }
    free(output);
    return true;
}

static void name_manager(struct submission *submission, const char *code) {
    char *path = in_scratch(submission, "source.i"), *expanded = read_code(path);
    submission->symbol = manager_defined_in(expanded ? expanded : code);
    const char *symbol = submission->symbol ? submission->symbol : "_manager";
    char *name = name_of_manager(code, symbol);
    const char *clues[] = {symbol, name, file_name(submission->file)};
    for (size_t i = 0; i < LENGTH(clues) && submission->policy == POLICY_UNKNOWN; i++)
        submission->policy = policy_suggested_by(clues[i]);
    free(name);
    if (submission->policy == POLICY_UNKNOWN && submission->symbol)
        advise(submission, format("The name %.100s suggests no policy, so only the contract is "
                                  "judged; --policy sets one.\n",
                                  submission->symbol));
    free(expanded);
    free(path);
}

/* Where GDB will look for the source. */
static char *home_of(const struct submission *submission) {
    char *real = realpath(submission->file, NULL),
         *home = directory_of(real ? real : submission->file);
    free(real);
    return home;
}

static bool compile(struct submission *submission, const char *stubs) {
    struct command_line line = compiler_for_source(submission);
    ADD_WORDS(&line, "-Wall", "-Wno-unused", "-Wno-format", "-S", "-o", "submission.s");
    ADD_WORDS(&line,
              format("-fdebug-prefix-map=%s=%s", submission->directory, home_of(submission)));
    char *output;
    bool compiled = run_bounded(&line, submission->directory, &output);
    char *words = first_lines(output);
    free(output);
    if (compiled) {
        advise(submission, words);
        return submission->symbol ||
               refuse(submission, format("It defines no struct pmm_manager."));
    }
    bool lacks_a_type = strstr(words, "unknown type") || strstr(words, "no member") ||
                        strstr(words, "undeclared") || strstr(words, "undefined type") ||
                        strstr(words, "incomplete");
    const char *layout_hint = lacks_a_type ? "pmmlab uses its own memlayout.h and pmm.h. If you "
                                             "added types or fields to yours, move "
                                             "them to the manager's file or its header.\n"
                                           : "";
    refuse(submission,
           format("It does not compile:\n%s%s%s%s", words, layout_hint,
                  *stubs ? "Not found beside the file, and taken as empty:" : "", stubs));
    free(words);
    return false;
}

/* These read files, or could spell out a directive that does. */
static bool vet_assembly(struct submission *submission) {
    static const char *const banned[] = {".incbin", ".include", ".macro", ".irp", ".irpc",
                                         ".irep",   ".irepc",   ".rept",  ".rep"};
    char *path = in_scratch(submission, "submission.s"),
         *assembly = read_file(path, LARGEST_ASSEMBLY, NULL);
    free(path);
    if (!assembly)
        return refuse(submission, format("The compiled file is too large."));
    for (const char *dot = assembly; (dot = strchr(dot, '.')); dot++) {
        for (size_t i = 0; i < LENGTH(banned); i++) {
            size_t length = strlen(banned[i]);
            if (strncasecmp(dot, banned[i], length) == 0 && !isalnum((unsigned char)dot[length]) &&
                dot[length] != '_' && (dot == assembly || !isalnum((unsigned char)dot[-1])))
                return refuse(submission,
                              format("The assembler directive %s is not allowed.", banned[i]));
        }
    }
    free(assembly);
    return true;
}

static bool run_stage(struct submission *submission, const struct command_line *line,
                      const char *trouble) {
    char *output;
    bool done = run_bounded(line, submission->directory, &output);
    char *words = first_lines(output);
    if (!done)
        refuse(submission, format("%s:\n%s", trouble, words));
    free(words);
    free(output);
    return done;
}

/* Its other globals become local, so that they cannot clash with the kernel's or replace them. */
static bool link_kernel(struct submission *submission) {
    struct command_line assembler = cross_compiler(), localiser = {0}, linker = cross_compiler();
    ADD_WORDS(&assembler, "-c", "submission.s", "-o", "submission.o");
    ADD_WORDS(&localiser, toolchain_setting("CROSS_OBJCOPY"),
              "--keep-global-symbol=submitted_manager", "submission.o");
    add_flags(&linker, toolchain_setting("CROSS_LDFLAGS"));
    ADD_WORDS(&linker, "-Wl,--defsym=SUBMISSION_STACK_SIZE=0x100000", "-T", kit_path("kernel.ld"),
              kit_path("kernel.o"), "submission.o", "-o", "kernel");
    add_flags(&linker, toolchain_setting("CROSS_LIBS"));
    return run_stage(submission, &assembler, "It does not assemble") &&
           run_stage(submission, &localiser, "It cannot be prepared for linking") &&
           run_stage(submission, &linker,
                     "It does not link. It must stand alone: with pmmlab's list.h and pmm.h, and "
                     "no other manager");
}

static bool build(struct submission *submission) {
    size_t size;
    char *text = read_file(submission->file, LARGEST_SOURCE, &size),
         *code = text ? read_code(submission->file) : NULL;
    if (!code) {
        free(text);
        return refuse(submission,
                      format("It cannot be read: %s.",
                             errno == EINVAL ? "it is not an ordinary file" : strerror(errno)));
    }
    submission->directory = scratch_directory();
    submission->copy = name_for_copy(submission->file);
    char *stubs = gather_headers(submission, code);
    write_source(submission, text, size);
    bool built = vet_includes(submission);
    if (built) {
        name_manager(submission, code);
        write_source(submission, text, size);
        built = compile(submission, stubs) && vet_assembly(submission) && link_kernel(submission);
    }
    free(stubs);
    free(code);
    free(text);
    return built;
}

struct submission submission_build(const char *path, enum policy policy) {
    submission_require_tools();
    struct submission submission = {.given = path, .policy = policy, .advice = format("%s", "")};
    locate_manager(&submission);
    if (submission.file && build(&submission))
        submission.kernel = in_scratch(&submission, "kernel");
    if (submission.policy == POLICY_UNKNOWN)
        submission.policy = POLICY_ANY;
    return submission;
}

struct submission submission_require(const char *path, enum policy policy) {
    struct submission submission = submission_build(path, policy);
    if (submission.error)
        die("%s: %s", path, submission.error);
    return submission;
}
