/* Copies sources out of folders and archives, within limits. */
#include "os/intake.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "os/base.h"
#include "os/encoding.h"
#include "os/files.h"

enum { MOST_FILES = 100000, DEEPEST_NESTING = 5, LONGEST_NAME = 200, LONGEST_PATH = 2000 };
static const uint64_t MOST_BYTES = 2ULL << 30, MOST_BYTES_KEPT = 512 << 20;

bool is_clutter(const char *path) {
    return *path == '.' || strstr(path, "/.") || strstr(path, "__MACOSX");
}

char *safe_member_name(const char *raw_name, bool is_likely_gbk) {
    char *name = decode_name(raw_name, is_likely_gbk), *rest = name;
    struct text safe;
    text_open(&safe);
    for (const char *part; (part = strsep(&rest, "/\\"));) {
        if (!*part || strcmp(part, ".") == 0 || strcmp(part, "..") == 0)
            continue;
        part += strlen(part) > LONGEST_NAME ? strlen(part) - LONGEST_NAME : 0;
        while ((*part & 0xc0) == 0x80) /* not from the middle of a character */
            part++;
        fprintf(safe.file, "%s%s", ftell(safe.file) ? "/" : "", part);
    }
    free(name);
    return text_close(&safe);
}

static bool is_wanted(const char *path) {
    return ends_with(path, ".c") || ends_with(path, ".h") || ends_with(path, "/managers.def") ||
           ends_with(path, "/handout.mk") || archive_suffix_length(path);
}

/* Takes over the string. Returns false, for the caller to pass on. */
static bool refuse(struct intake *intake, char *reason) {
    if (intake->refusal)
        free(reason);
    else
        intake->refusal = reason;
    return false;
}

static bool is_within_limits(struct intake *intake) {
    if (intake->files > MOST_FILES)
        return refuse(intake, format(_("It is over the limit of 100,000 files.")));
    if (intake->bytes > MOST_BYTES)
        return refuse(intake, format(_("Unpacked, it is over the limit of 2 GiB.")));
    if (intake->bytes_kept > MOST_BYTES_KEPT)
        return refuse(intake,
                      format(_("Its sources and inner archives are over the limit of 512 MiB.")));
    return !intake->refusal && !intake->host->message;
}

/* Returns -1 on failure. */
static int create(struct intake *intake, const char *path) {
    if (strlen(path) > LONGEST_PATH) {
        refuse(intake, format(_("A path in it is over the limit of 2,000 bytes.")));
        return -1;
    }
    make_parents(path, 0700);
    int file = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW, 0600);
    if (file < 0 && errno != EISDIR && errno != ENOTDIR && errno != ENAMETOOLONG && errno != EILSEQ)
        set_error(intake->host, _("cannot write %s: %s"), path, strerror(errno));
    else if (file < 0)
        refuse(intake, format(_("%s cannot be unpacked: %s."), file_name(path), strerror(errno)));
    return file;
}

/* The time is kept because it tells which of two attempts is the later. */
static void finish(int file, time_t changed) {
    futimens(file, (struct timespec[]){{.tv_sec = changed}, {.tv_sec = changed}});
    close(file);
}

void take_in_member(struct intake *intake, struct archive_reader *reader, const char *to) {
    bool is_kept = reader->is_file && is_wanted(to);
    intake->files++;
    intake->links_skipped += !reader->is_file && !reader->is_folder;
    intake->bytes += MIN(reader->size, MOST_BYTES + 1);
    int file = is_within_limits(intake) && is_kept ? create(intake, to) : -1;
    if (file < 0)
        return;
    intake->bytes_kept += reader_copy(reader, file, MOST_BYTES_KEPT - intake->bytes_kept);
    finish(file, reader->changed);
    if (reader->error)
        refuse(intake, format(_("In its archive, %s %s."), file_name(to), reader->error));
    is_within_limits(intake);
}

/* An archive that has just been written there is replaced by its contents. */
static void unpack_in_place(struct intake *intake, const char *path) {
    if (intake->refusal || !is_archive(path))
        return;
    char *directory = directory_of(path), *aside = format("%s/.packed", directory);
    if (rename(path, aside) != 0)
        set_error(intake->host, _("cannot move %s: %s"), path, strerror(errno));
    else
        take_in_archive(intake, aside, path);
    remove(aside);
    free(aside);
    free(directory);
}

void take_in_archive(struct intake *intake, const char *archive, const char *to) {
    if (intake->depth == DEEPEST_NESTING) {
        refuse(intake,
               format(_("Its archives are nested deeper than the limit of %d."), DEEPEST_NESTING));
        return;
    }
    intake->depth++;
    struct archive_reader reader = reader_open(archive, intake->host);
    while (is_within_limits(intake) && reader_next(&reader)) {
        char *name = safe_member_name(reader.raw_name, false), *path = format("%s/%s", to, name);
        reader.is_file &= *name && !is_clutter(name);
        reader.is_folder |= is_clutter(name);
        take_in_member(intake, &reader, path);
        if (reader.is_file)
            unpack_in_place(intake, path);
        free(path);
        free(name);
    }
    if (reader.error)
        refuse(intake, format(_("The archive %s %s."), file_name(to), reader.error));
    reader_close(&reader);
    intake->depth--;
}

static void take_in_folder(struct intake *intake, const char *from, const char *to) {
    char **names = names_in_folder(from, intake->host);
    for (char **name = names; *name; name++) {
        char *safe = safe_member_name(*name, false), *source = format("%s/%s", from, *name),
             *copy = format("%s/%s", to, safe);
        if (!is_clutter(safe))
            take_in(intake, source, copy);
        free(copy);
        free(source);
        free(safe);
    }
    free_names(names);
}

static void take_in_source(struct intake *intake, const char *from, const char *to,
                           const struct stat *status) {
    intake->bytes_kept += (uint64_t)status->st_size;
    int file = is_within_limits(intake) ? create(intake, to) : -1;
    if (file < 0)
        return;
    size_t size;
    char *bytes = read_file(from, MOST_BYTES_KEPT, &size);
    if (!bytes)
        set_error(intake->host, _("cannot read %s: %s"), from, strerror(errno));
    else
        write_bytes(file, bytes, size, intake->host);
    finish(file, status->st_mtime);
    free(bytes);
}

void take_in(struct intake *intake, const char *from, const char *to) {
    struct stat status;
    intake->files++;
    if (!is_within_limits(intake))
        return;
    bool is_outermost = intake->files == 1 && !strchr(file_name(to), '.');
    if (lstat(from, &status) != 0) {
        set_error(intake->host, _("cannot read %s: %s"), from, strerror(errno));
        return;
    }
    if (S_ISDIR(status.st_mode))
        take_in_folder(intake, from, to);
    else if (!S_ISREG(status.st_mode))
        intake->links_skipped++;
    else if ((is_wanted(to) || is_outermost) && is_archive(from))
        take_in_archive(intake, from, to);
    else if (archive_suffix_length(to)) /* is_archive() could not even open it */
        set_error(intake->host, _("cannot read %s: %s"), from, strerror(errno));
    else if (is_wanted(to))
        take_in_source(intake, from, to, &status);
}
