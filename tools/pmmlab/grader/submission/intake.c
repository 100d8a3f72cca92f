/* Copies sources out of folders and archives, within limits. Only this file unpacks a work. */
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
    return is_named_as_a_source(path) ||
           matches("/(managers[.]def|handout[.]mk|Makefile)$", path, NULL);
}

static void note_skipped(struct intake *intake, const char *path) {
    if (intake->others_skipped++ == 0)
        intake->first_skipped = format("%s", file_name(path));
}

/* Returns false, for the caller to pass on. */
static bool refuse(struct intake *intake, const char *reason) {
    return obstruct(&intake->refusal, ERROR, "%s", reason);
}

static void refuse_for(struct intake *intake, const struct archive_reader *reader, char *reason) {
    obstruct(&intake->refusal, reader->is_unsupported ? UNSUPPORTED : ERROR, "%s", reason);
}

/* Two names that cannot be read might become one, and a file would be lost. */
static void require_a_readable_name(struct intake *intake, const char *raw_name) {
    if (!can_be_decoded(raw_name))
        obstruct(&intake->refusal, UNSUPPORTED, _("The name %s."), why_not_decoded(raw_name));
}

static bool is_within_limits(struct intake *intake) {
    if (intake->files > MOST_FILES)
        return refuse(intake, _("It is over the limit of 100,000 files."));
    if (intake->bytes > MOST_BYTES)
        return refuse(intake, _("Unpacked, it is over the limit of 2 GiB."));
    if (intake->bytes_kept > MOST_BYTES_KEPT)
        return refuse(intake, _("Its sources and inner archives are over the limit of 512 MiB."));
    return !intake->refusal.reason && !intake->host->message;
}

/* Returns -1 on failure. */
static int create(struct intake *intake, const char *path) {
    if (strlen(path) > LONGEST_PATH) {
        refuse(intake, _("A path in it is over the limit of 2,000 bytes."));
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
    close(file);
    if (reader->error)
        refuse_for(intake, reader,
                   format(_("In its archive, %s %s."), file_name(to), reader->error));
    is_within_limits(intake);
}

static void unpack_members(struct intake *intake, const char *archive, const char *to) {
    struct archive_reader reader = reader_open(archive, NULL, intake->host);
    while (is_within_limits(intake) && reader_next(&reader)) {
        const char *own = file_name(to);
        char *name = reader.is_nameless
                         ? format("%.*s", (int)(strlen(own) - archive_suffix_length(own)), own)
                         : safe_name(reader.raw_name);
        char *path = format("%s/%s", to, name);
        reader.is_file &= *name && !is_clutter(name);
        reader.is_folder |= is_clutter(name);
        take_in_member(intake, &reader, path);
        char *aside = reader.is_file && is_archive(path) ? format("%s/.packed", to) : NULL;
        if (aside && !intake->refusal.reason && rename(path, aside) == 0) {
            unpack(intake, aside, path);
            remove(aside);
        }
        discard(path);
        discard(name);
    }
    if (reader.error)
        refuse_for(intake, &reader, format(_("The archive %s %s."), file_name(to), reader.error));
    reader_close(&reader);
}

/* A bad archive refuses only itself, since the work may lie beside it. What it has written still
 * counts towards the limit. */
void unpack(struct intake *intake, const char *archive, const char *to) {
    struct intake attempt = *intake;
    attempt.unread = COPY(intake->unread);
    if (attempt.depth++ < DEEPEST_NESTING)
        unpack_members(&attempt, archive, to);
    else
        refuse(&attempt,
               format(_("Its archives are nested deeper than the limit of %d."), DEEPEST_NESTING));
    attempt.depth--;
    if (!attempt.refusal.reason) {
        *intake = attempt;
        return;
    }
    remove_tree(to);
    intake->bytes_kept = attempt.bytes_kept;
    PUSH(intake->unread, (struct unread){format("%s", to), attempt.refusal});
}

static void take_in_folder(struct intake *intake, const char *from, const char *to) {
    for_each (name, names_in_folder(from, intake->host)) {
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
    intake->bytes_kept += (uint64_t)status->st_size;
    int file = is_within_limits(intake) ? create(intake, to) : -1;
    if (file < 0)
        return;
    size_t size;
    char *bytes = read_file(from, SIZE_MAX, &size);
    if (bytes)
        write_bytes(file, bytes, size, intake->host);
    else
        set_error(intake->host, _("cannot read %s: %s"), from, strerror(errno));
    discard(bytes);
    close(file);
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
        unpack(intake, from, to);
    else if (is_wanted(to))
        copy_file(intake, from, to, &status);
    else
        note_skipped(intake, to);
}
