/* From a path to a kernel. */
#include "grader/submission/submission.h"

struct submission submission_require(const char *path, struct build_options options,
                                     struct error *error) {
    if (!toolchain_is_installed(error))
        return (struct submission){0};
    struct work work = scope_of(work_open(path, error), &options);
    struct candidates candidates = find_candidates(&work, &options);
    struct choice choice = choose(&work, &candidates, &options);
    if (choice.contender_count > 1)
        set_error(error, _("%s: both %s and %s could be meant; pass one as --file"), path,
                  printable(choice.all[0].candidate->file->within, false),
                  printable(choice.all[1].candidate->file->within, false));
    else if (choice.contender_count == 0)
        set_error(error, "%s: %s\n%s", path, choice.obstacle.reason,
                  choice.hints ? choice.hints : "");
    if (error->message)
        return (struct submission){0};
    const struct candidate *chosen = choice.all[0].candidate;
    struct submission submission = link_candidate(&work, chosen, &options);
    if (!submission.kernel)
        set_error(error, "%s: %s", submission.file, submission.obstacle.reason);
    else if (!work.named || count_of(candidates.all) > 1)
        note(_("using %s"), printable(candidate_in_words(&candidates, chosen), false));
    return submission;
}

bool submission_save_kernel(const struct submission *submission, const char *path,
                            struct error *error) {
    size_t size;
    char *kernel = read_file(submission->kernel, SIZE_MAX, &size);
    return kernel ? write_output(path, kernel, size, error)
                  : set_error(error, _("cannot read %s"), submission->kernel);
}
