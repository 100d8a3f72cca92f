/* Copies sources out of folders and archives, within limits. */
#include "grader/submission/work.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_FILES = 100000, DEEPEST_NESTING = 5, LONGEST_NAME = 200, LONGEST_PATH = 2000 };
static const uint64_t MOST_BYTES = 2ULL << 30, MOST_BYTES_KEPT = 512 << 20;

bool is_clutter(const char *path) {
    return *path == '.' || strstr(path, "/.") || strstr(path, "__MACOSX");
}

char *member_path(const char *raw_name) {
    char *name = decode_name(raw_name), *rest = name;
    struct text safe;
    text_open(&safe);
    for (const char *part; (part = strsep(&rest, "/\\"));)
        if (*part && strcmp(part, ".") != 0 && strcmp(part, "..") != 0)
            fprintf(safe.file, "%s%s", ftell(safe.file) ? "/" : "", part);
    discard(name);
    return text_close(&safe);
}

char *shortened_path(const char *path) {
    enum { KEPT = 150 };
    struct text shortened;
    text_open(&shortened);
    for (size_t length; *path; path += length + (path[length] == '/')) {
        length = strcspn(path, "/");
        size_t skipped = length > LONGEST_NAME ? length - KEPT : 0;
        while ((path[skipped] & 0xc0) == 0x80) /* not from the middle of a character */
            skipped++;
        if (skipped)
            fprintf(shortened.file, "%08x~",
                    (unsigned)fingerprint_with(FIRST_FINGERPRINT, path, length));
        fprintf(shortened.file, "%.*s%s", (int)(length - skipped), path + skipped,
                path[length] ? "/" : "");
    }
    return text_close(&shortened);
}

static char *safe_name(const char *raw_name) {
    char *path = member_path(raw_name), *safe = shortened_path(path);
    discard(path);
    return safe;
}

bool is_a_renamed_source(const char *name) {
    return matches("[.]c[.](txt|docx?|pdf|rtf)$", name, NULL);
}

bool is_named_as_a_source(const char *name) {
    return matches("[.](c|h|cc|cpp|cxx|hpp)$", name, NULL) || is_a_renamed_source(name) ||
           archive_suffix_length(name);
}

static bool is_wanted(const char *path) {
    return is_named_as_a_source(path) || ends_with(path, "/managers.def") ||
           ends_with(path, "/handout.mk");
}

static void note_skipped(struct intake *intake, const char *path) {
    if (intake->others_skipped++ == 0)
        intake->first_skipped = format("%s", file_name(path));
}

/* Returns false, for the caller to pass on. */
static bool refuse(struct intake *intake, char *reason) {
    if (!intake->refusal)
        intake->refusal = reason;
    return false;
}

static void refuse_for(struct intake *intake, const struct archive_reader *reader, char *reason) {
    intake->is_unsupported |= !intake->refusal && reader->is_unsupported;
    refuse(intake, reason);
}

/* Two names that cannot be read might become one, and a file would be lost. */
static void require_a_readable_name(struct intake *intake, const char *raw_name) {
    if (intake->refusal || can_be_decoded(raw_name))
        return;
    intake->is_unsupported = true;
    refuse(intake, format(_("The name %s."), why_not_decoded(raw_name)));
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
    if (reader->is_file && !is_kept)
        note_skipped(intake, to);
    if (is_kept)
        require_a_readable_name(intake, reader->raw_name);
    intake->bytes += MIN(reader->size, MOST_BYTES + 1);
    int file = is_within_limits(intake) && is_kept ? create(intake, to) : -1;
    if (file < 0)
        return;
    intake->bytes_kept += reader_copy(reader, file, MOST_BYTES_KEPT - intake->bytes_kept);
    finish(file, reader->changed);
    if (reader->error)
        refuse_for(intake, reader,
                   format(_("In its archive, %s %s."), file_name(to), reader->error));
    is_within_limits(intake);
}

/* An archive that has just been written there is replaced by its contents, or else put back: the
 * work may lie beside it. What it has written still counts towards the limit. */
static void unpack_in_place(struct intake *intake, const char *path) {
    if (intake->refusal || !is_archive(path))
        return;
    char *directory = directory_of(path), *aside = format("%s/.packed", directory);
    struct intake attempt = *intake;
    if (rename(path, aside) != 0)
        set_error(intake->host, _("cannot move %s: %s"), path, strerror(errno));
    else
        take_in_archive(&attempt, aside, path);
    if (attempt.refusal) {
        remove_tree(path);
        rename(aside, path);
        intake->bytes_kept = attempt.bytes_kept;
    } else {
        *intake = attempt;
        remove(aside);
    }
}

void take_in_archive(struct intake *intake, const char *archive, const char *to) {
    if (intake->depth >= DEEPEST_NESTING) {
        refuse(intake,
               format(_("Its archives are nested deeper than the limit of %d."), DEEPEST_NESTING));
        return;
    }
    intake->depth++;
    struct archive_reader reader = reader_open(archive, NULL, intake->host);
    while (is_within_limits(intake) && reader_next(&reader)) {
        char *name = safe_name(reader.raw_name), *path = format("%s/%s", to, name);
        reader.is_file &= *name && !is_clutter(name);
        reader.is_folder |= is_clutter(name);
        take_in_member(intake, &reader, path);
        if (reader.is_file)
            unpack_in_place(intake, path);
        discard(path);
        discard(name);
    }
    if (reader.error)
        refuse_for(intake, &reader, format(_("The archive %s %s."), file_name(to), reader.error));
    reader_close(&reader);
    intake->depth--;
}

static void take_in_folder(struct intake *intake, const char *from, const char *to) {
    char **names = names_in_folder(from, intake->host);
    for (char **name = names; *name; name++) {
        char *safe = safe_name(*name), *source = format("%s/%s", from, *name),
             *copy = format("%s/%s", to, safe);
        if (!is_clutter(safe) && (is_wanted(copy) || is_directory(source)))
            require_a_readable_name(intake, *name);
        if (!is_clutter(safe))
            take_in(intake, source, copy);
        discard(copy);
        discard(source);
        discard(safe);
    }
}

static void copy_file(struct intake *intake, const char *from, const char *to,
                      const struct stat *status) {
    static char block[1 << 16];
    intake->bytes_kept += (uint64_t)status->st_size;
    int file = is_within_limits(intake) ? create(intake, to) : -1;
    if (file < 0)
        return;
    int original = open(from, O_RDONLY | O_NOFOLLOW);
    ssize_t size = original < 0 ? -1 : 0;
    while (original >= 0 && (size = read(original, block, sizeof(block))) > 0 &&
           write_bytes(file, block, (size_t)size, intake->host)) {
    }
    if (size < 0)
        set_error(intake->host, _("cannot read %s: %s"), from, strerror(errno));
    if (original >= 0)
        close(original);
    finish(file, status->st_mtime);
}

/* It is unpacked straight from where it lies, since it may be far larger than its sources. */
static void take_in_or_copy_archive(struct intake *intake, const char *from, const char *to,
                                    const struct stat *status) {
    struct intake attempt = *intake;
    take_in_archive(&attempt, from, to);
    if (!attempt.refusal || !archive_suffix_length(to)) {
        *intake = attempt;
        return;
    }
    remove_tree(to);
    copy_file(intake, from, to, status);
    if (intake->refusal) /* the first cause says more */
        *intake = attempt;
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
        take_in_or_copy_archive(intake, from, to, &status);
    else if (archive_suffix_length(to)) /* is_archive() could not even open it */
        set_error(intake->host, _("cannot read %s: %s"), from, strerror(errno));
    else if (is_wanted(to))
        copy_file(intake, from, to, &status);
    else
        note_skipped(intake, to);
}
