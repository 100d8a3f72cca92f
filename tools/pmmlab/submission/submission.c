/* What every stage of building a submission needs. */
#include "submission/submission.h"

#include "os/base.h"
#include "os/files.h"
#include "os/output.h"
#include "os/user_text.h"

void submission_advise(struct submission *submission, char *advice) {
    char *earlier = submission->advice, *clean = printable(advice, true);
    submission->advice = format("%s%s", earlier, clean);
    free(earlier);
    free(clean);
    free(advice);
}

bool submission_refuse(struct submission *submission, char *error) {
    submission->error = printable(error, true);
    free(error);
    return false;
}

char *submission_scratch_path(const struct submission *submission, const char *name) {
    return format("%s/%s", submission->directory, name);
}

void submission_save_kernel(const struct submission *submission, const char *path) {
    size_t size;
    char *kernel = read_file(submission->kernel, SIZE_MAX, &size);
    if (!kernel)
        die(_("cannot read %s"), submission->kernel);
    write_output(path, kernel, size, OR_DIE);
    free(kernel);
}
