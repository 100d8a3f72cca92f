/* Knows a file by its device and inode, and writes a draft that is then renamed. */
#include "os/files.h"

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *existing_output, *input_that_it_is;
static struct stat output_status;

void announce_output(const char *path) {
    if (strcmp(path, "-") != 0 && stat(path, &output_status) == 0 && S_ISREG(output_status.st_mode))
        existing_output = path;
}

void note_input(const char *path) {
    struct stat input;
    if (existing_output &&
        (strcmp(path, "-") == 0 ? fstat(STDIN_FILENO, &input) : stat(path, &input)) == 0 &&
        input.st_dev == output_status.st_dev && input.st_ino == output_status.st_ino)
        input_that_it_is = keep(format("%s", path));
}

bool output_is_no_input(struct error *error) {
    return !input_that_it_is ||
           set_error(error, _("writing %s would overwrite the input %s; name another output"),
                     existing_output, input_that_it_is);
}

/* Through a link, it is the link's target that is replaced. An old file keeps its permissions. */
static bool replace_file(const char *path, const struct stat *old, const void *bytes, size_t size) {
    char *target = real_path(path);
    char *draft = format("%s.%d.new", target ? target : path, (int)getpid());
    bool is_written = try_write(draft, bytes, size);
    if (is_written && old)
        chmod(draft, old->st_mode & 0777);
    is_written = is_written && rename(draft, target ? target : path) == 0;
    int cause = errno;
    remove(draft);
    errno = cause;
    return is_written;
}

bool write_output(const char *path, const void *bytes, size_t size, struct error *error) {
    if (!output_is_no_input(error))
        return false;
    if (strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0) {
        fwrite(bytes, 1, size, stdout);
        return true;
    }
    struct stat old;
    bool exists = stat(path, &old) == 0, is_a_device = exists && !S_ISREG(old.st_mode);
    if (is_a_device ? !try_write(path, bytes, size)
                    : !replace_file(path, exists ? &old : NULL, bytes, size))
        return set_error(error, _("cannot write %s: %s"), path, strerror(errno));
    return true;
}
