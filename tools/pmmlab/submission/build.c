/* The stages from a student's file to a kernel. Each returns false once it has set `error`. */
#include "submission/submission.h"

#include <errno.h>

#include "os/base.h"
#include "os/files.h"
#include "os/user_text.h"
#include "submission/compile.h"
#include "submission/locate.h"
#include "submission/source.h"
#include "submission/toolchain.h"
#include "submission/vet.h"

/* The student's own name, for the compiler's messages, unless it could be taken for an option. */
static char *name_for_copy(const char *path) {
    char *name = printable(file_name(path), false);
    bool is_c = ends_with(name, ".c") && strlen(name) < 200;
    char *safe = format("%s%.200s%s", strchr("-@", *name) ? "_" : "", name, is_c ? "" : ".c");
    free(name);
    return safe;
}

static void choose_policy(struct submission *submission, const char *code) {
    if (submission->policy == POLICY_UNKNOWN)
        submission->policy = policy_of_manager(code, submission->symbol, submission->file);
    if (submission->policy == POLICY_UNKNOWN && submission->symbol)
        submission_advise(submission,
                          format(_("The name %.100s suggests no policy, so it may choose any hole. "
                                   "To name a policy, pass --policy.\n"),
                                 submission->symbol));
}

static bool has_a_heap(struct submission *submission) {
    const struct heap_entries *heap = &submission->heap;
    if (heap->alloc) {
        submission_advise(
            submission,
            format(_("It was taken as a heap, through %s() and %s().%s\n"), heap->alloc, heap->free,
                   submission->symbol ? _(" For its page manager, pass --policy any.") : ""));
        return true;
    }
    submission->state = SUBMISSION_MISSING;
    free(submission->error);
    if (submission->options.entries)
        return submission_refuse(
            submission, format(_("It does not define all of %s."), submission->options.entries));
    return submission_refuse(
        submission, format(_("It has no pair of functions like kmalloc(size) and kfree(pointer). "
                             "If yours have other names, pass --entry ALLOC,FREE[,INIT].")));
}

static bool has_a_manager(struct submission *submission, const struct headers *headers) {
    if (submission->policy == POLICY_HEAP)
        return has_a_heap(submission);
    if (submission->symbol && submission->heap.alloc)
        submission_advise(submission,
                          format(_("Its page manager was taken. For %s(), pass --policy heap.\n"),
                                 submission->heap.alloc));
    if (submission->symbol || (submission->error && strstr(headers->own_code, "_manager")))
        return true; /* a file that does not compile may have meant to define one */
    submission->state = SUBMISSION_MISSING;
    free(submission->error);
    return submission_refuse(submission, format(_("It defines no struct pmm_manager.")));
}

static bool run_stage(struct submission *submission, const struct command_line *line,
                      const char *trouble) {
    struct program_result result = run_bounded(line, submission->directory, OR_DIE);
    char *words = words_of(result);
    if (!result.succeeded)
        submission_refuse(submission, format("%s:\n%s", trouble, words));
    free(words);
    free(result.output);
    return result.succeeded;
}

static bool assemble(struct submission *submission) {
    char *path = submission_scratch_path(submission, SUBMISSION_ASSEMBLY);
    char *objection = objection_to_assembly(path);
    struct command_line line = cross_compiler();
    ADD_WORDS(&line, "-c", SUBMISSION_ASSEMBLY, "-o", "submission.o");
    bool assembled = objection ? submission_refuse(submission, objection)
                               : run_stage(submission, &line, _("It does not assemble"));
    remove(path);
    free(path);
    return assembled;
}

/* Its globals become local, so that they cannot clash with the kernel's or replace them. The names
 * that mean something else to it than to our kernel lead to kern/submission/ucore.c instead. */
static bool localise(struct submission *submission, enum lab_kind lab) {
    struct command_line line = {0};
    ADD_WORDS(&line, toolchain_setting("CROSS_OBJCOPY"), "--keep-global-symbol=pmmlab_exports",
              "--redefine-sym", "pmm_manager=submission_pmm_manager", "--redefine-sym",
              "va_pa_offset=submission_va_pa_offset");
    if (lab == X86_LAB && submission->dialect == DIALECT_OF_ITS_LAB)
        ADD_WORDS(&line, "--redefine-sym", "npage=submission_page_count");
    ADD_WORDS(&line, "submission.o");
    return run_stage(submission, &line, _("It cannot be prepared for linking"));
}

static bool link_kernel(struct submission *submission) {
    struct command_line line = cross_compiler();
    add_flags(&line, toolchain_setting("CROSS_LDFLAGS"));
    ADD_WORDS(&line, "-Wl,--defsym=SUBMISSION_STACK_SIZE=0x100000", "-T", kit_path("kernel.ld"),
              kit_path("kernel.o"), "submission.o", "-o", "kernel");
    static const char *const borrowed[] = {"default", "best_fit", "first_fit", "buddy",
                                           "buddy_system"};
    for (size_t i = 0; submission->policy == POLICY_HEAP && i < LENGTH(borrowed); i++)
        ADD_WORDS(&line, format("-Wl,--defsym=%s_pmm_manager=borrowed_pmm_manager", borrowed[i]));
    add_flags(&line, toolchain_setting("CROSS_LIBS"));
    return run_stage(
        submission, &line,
        _("It does not link. It must stand alone, with its headers and no other .c file"));
}

static bool refuse_unreadable(struct submission *submission) {
    if (errno == EFBIG)
        return submission_refuse(
            submission, format(_("It is larger than the limit of %d MiB for a source file."),
                               LARGEST_SOURCE >> 20));
    if (errno != ENOENT && errno != ENOTDIR && errno != EINVAL)
        die(_("cannot read %s: %s"), submission->file, strerror(errno));
    submission->state = SUBMISSION_MISSING;
    return submission_refuse(
        submission, format(_("It cannot be read: %s."),
                           errno == EINVAL ? _("it is not an ordinary file") : strerror(errno)));
}

static bool build(struct submission *submission) {
    char *text = read_source(submission->file), *code = text ? read_code(submission->file) : NULL;
    if (!code) {
        refuse_unreadable(submission);
        free(text);
        return false;
    }
    submission->directory = scratch_directory(OR_DIE);
    PUSH(submission->sources, submission->source_count,
         (struct source_file){submission->file, name_for_copy(submission->file)});
    struct headers headers = gather_headers(submission, code);
    bool compiled = compile_submission(submission, &headers, text);
    choose_policy(submission, code);
    submission->undefined_switch =
        submission->options.define_count ? NULL : switch_left_undefined(code);
    bool built = has_a_manager(submission, &headers) && compiled && assemble(submission) &&
                 localise(submission, headers.lab) && link_kernel(submission);
    free(headers.stubs);
    free(headers.own_code);
    free(code);
    free(text);
    return built;
}

struct submission submission_build(const char *path, struct build_options options) {
    submission_require_tools();
    struct submission submission = {
        .given = path, .options = options, .policy = options.policy, .advice = format("%s", "")};
    locate_manager(&submission);
    if (submission.file && build(&submission))
        submission.kernel = submission_scratch_path(&submission, "kernel");
    if (submission.policy == POLICY_UNKNOWN)
        submission.policy = POLICY_ANY;
    return submission;
}

struct submission submission_require(const char *path, struct build_options options) {
    struct submission submission = submission_build(path, options);
    if (submission.error)
        die("%s: %s", path, submission.error);
    if (submission.attempts)
        note(
            _("using %s"),
            printable(submission.file + (submission.unpacked ? strlen(submission.unpacked) + 1 : 0),
                      false));
    return submission;
}
