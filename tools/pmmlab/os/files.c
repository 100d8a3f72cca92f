/* Reading and writing whole files, finding shipped ones, and scratch space. */
#include "os/files.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <limits.h>
#include <sys/stat.h>
#include <unistd.h>
#ifdef __APPLE__
#include <mach-o/dyld.h>
#endif

char *real_path(const char *path) {
    char real[PATH_MAX];
    return realpath(path, real) ? format("%s", real) : NULL;
}

char *own_executable(void) {
    char path[4096] = "/proc/self/exe";
#ifdef __APPLE__
    _NSGetExecutablePath(path, &(uint32_t){sizeof(path)});
#endif
    return real_path(path);
}

/* An installation keeps the source tree's layout under share/pmmlab. */
char *shipped_path(const char *relative) {
    static char *root;
    if (!root) {
        char *prefix = directory_of(directory_of(own_executable()));
        char *installed = format("%s/share/pmmlab", prefix);
        root = keep(is_directory(installed) ? installed : prefix);
    }
    return format("%s/%s", root, relative);
}

static char *scratch_root;
static pid_t scratch_owner;

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status, (void)kind, (void)place;
    remove(path);
    return 0;
}

void remove_tree(const char *path) {
    nftw(path, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

static void remove_scratch(void) {
    if (scratch_root && getpid() == scratch_owner)
        remove_tree(scratch_root);
}

/* This process waits on a pipe that closes when the scratch's owner is gone, even if killed. */
static void start_cleaner(void) {
    int ends[2];
    if (pipe(ends) != 0)
        return;
    if (fork() == 0) {
        setsid();
        dup2(ends[0], STDIN_FILENO);
        for (int descriptor = STDOUT_FILENO; descriptor < 256; descriptor++)
            close(descriptor);
        while (read(STDIN_FILENO, &(char){0}, 1) > 0) {
        }
        scratch_owner = getpid();
        remove_scratch();
        _exit(0);
    }
    close(ends[0]);
    fcntl(ends[1], F_SETFD, FD_CLOEXEC);
}

static char *new_directory_in(const char *parent, struct error *error) {
    char *pattern = format("%s/pmmlab-XXXXXX", parent);
    char *path = mkdtemp(pattern) ? real_path(pattern) : NULL;
    if (!path)
        set_error(error, "cannot create a directory in %s: %s", parent, strerror(errno));
    return path;
}

void scratch_start_afresh(void) {
    scratch_root = NULL;
}

char *scratch_directory(struct error *error) {
    const char *parent = getenv("TMPDIR");
    if (!scratch_root) {
        if (!(scratch_root = new_directory_in(parent && *parent ? parent : "/tmp", error)))
            return NULL;
        scratch_owner = getpid();
        atexit(remove_scratch);
        start_cleaner();
    }
    return new_directory_in(scratch_root, error);
}

char *read_file(const char *path, size_t limit, size_t *size) {
    struct stat status;
    if (stat(path, &status) != 0)
        return NULL;
    note_input(path);
    if (!S_ISREG(status.st_mode) || (size_t)status.st_size > limit) {
        errno = S_ISREG(status.st_mode) ? EFBIG : EINVAL;
        return NULL;
    }
    FILE *file = fopen(path, "rb");
    if (!file)
        return NULL;
    char *bytes = allocate((size_t)status.st_size + 1, 1);
    size_t length = fread(bytes, 1, (size_t)status.st_size, file);
    fclose(file);
    if (size)
        *size = length;
    return bytes;
}

bool try_write(const char *path, const void *bytes, size_t size) {
    FILE *file = fopen(path, "wb");
    if (!file)
        return false;
    bool written = fwrite(bytes, 1, size, file) == size;
    return fclose(file) == 0 && written;
}

void make_parents(const char *path, unsigned mode) {
    for (const char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/'))
        mkdir(format("%.*s", (int)(slash - path), path), (mode_t)mode);
}

bool write_bytes(int file, const void *bytes, size_t size, struct error *error) {
    for (ssize_t written; size > 0; bytes = (const char *)bytes + written, size -= (size_t)written)
        if ((written = write(file, bytes, size)) < 0)
            return set_error(
                error, "cannot write to the scratch folder: %s; free some space, or set TMPDIR",
                strerror(errno));
    return true;
}

bool write_file(const char *path, const void *bytes, size_t size, struct error *error) {
    make_parents(path, 0700);
    return try_write(path, bytes, size) ||
           set_error(error, "cannot write %s: %s", path, strerror(errno));
}

bool exists_in(const char *folder, const char *name) {
    return lstat(format("%s/%s", folder, name), &(struct stat){0}) == 0;
}

bool is_directory(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

const char *file_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

char *directory_of(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? format("%.*s", (int)MAX(slash - path, 1), path) : format(".");
}

char **names_in_folder(const char *folder, struct error *error) {
    struct dirent **entries = NULL;
    int count = scandir(folder, &entries, NULL, alphasort);
    if (count < 0)
        set_error(error, "cannot read %s: %s", folder, strerror(errno));
    char **names = NULL;
    for (int i = 0; i < count; i++) {
        if (strcmp(entries[i]->d_name, ".") != 0 && strcmp(entries[i]->d_name, "..") != 0)
            PUSH(names, format("%s", entries[i]->d_name));
        free(entries[i]);
    }
    free(entries);
    return names;
}
