/* A thin layer over libarchive. */
#include "os/files.h"

#include <archive.h>
#include <archive_entry.h>
#include <errno.h>
#include <locale.h>
#include <strings.h>
#include <sys/stat.h>

enum { BLOCK_BYTES = 1 << 16 };

size_t archive_suffix_length(const char *name) {
    static const char *const suffixes[] = {".zip",     ".7z",     ".rar",     ".tar",
                                           ".tgz",     ".tar.gz", ".tar.bz2", ".tar.xz",
                                           ".tar.zst", ".gz",     ".bz2",     ".xz"};
    for (size_t i = 0, length = strlen(name); i < LENGTH(suffixes); i++)
        if (length > strlen(suffixes[i]) &&
            strcasecmp(name + length - strlen(suffixes[i]), suffixes[i]) == 0)
            return strlen(suffixes[i]);
    return 0;
}

bool is_archive(const char *path) {
    static const char *const signatures[] = {"PK\3\4", "7z\xbc\xaf", "Rar!", "\x1f\x8b"};
    struct stat status;
    FILE *file = stat(path, &status) == 0 && S_ISREG(status.st_mode) ? fopen(path, "rb") : NULL;
    if (!file)
        return false;
    char start[5] = "";
    start[fread(start, 1, 4, file)] = '\0';
    fclose(file);
    for (size_t i = 0; i < LENGTH(signatures); i++)
        if (starts_with(start, signatures[i]))
            return true;
    return archive_suffix_length(path) > 0;
}

static void note_error(struct archive_reader *reader) {
    const char *cause = archive_error_string(reader->archive);
    int number = archive_errno(reader->archive);
    if (number == ENOMEM || number == EIO || number == EACCES || number == EMFILE)
        set_error(reader->host, _("cannot read an archive: %s"), strerror(number));
    bool is_encrypted = reader->is_encrypted || (cause && strcasestr(cause, "encrypt"));
    reader->is_unsupported = !is_encrypted && cause &&
                             (strcasestr(cause, "unsupported") || strcasestr(cause, "unavailable"));
    reader->error =
        is_encrypted ? format(_("is encrypted"))
        : reader->is_unsupported
            ? format(_("is packed in a way that pmmlab cannot read (%s); send a plain zip"), cause)
            : format(_("is damaged (%s)"),
                     cause ? cause : _("it is empty, ends early, or is no archive"));
}

struct archive_reader reader_open(const char *path, const char *encoding, struct error *host) {
    /* libarchive gives names in the locale's encoding, and drops those that do not fit it. */
    if (!setlocale(LC_CTYPE, "C.UTF-8"))
        setlocale(LC_CTYPE, "en_US.UTF-8");
    struct archive_reader reader = {.archive = archive_read_new(), .host = host};
    require_memory(reader.archive);
    archive_read_support_filter_gzip(reader.archive);
    archive_read_support_filter_bzip2(reader.archive);
    archive_read_support_filter_xz(reader.archive);
    archive_read_support_filter_zstd(reader.archive);
    archive_read_support_format_tar(reader.archive);
    archive_read_support_format_7zip(reader.archive);
    archive_read_support_format_rar(reader.archive);
    archive_read_support_format_rar5(reader.archive);
    /* Only a whole zip has its table of contents, so one that was cut short is noticed. */
    archive_read_support_format_zip_seekable(reader.archive);
    archive_read_support_format_raw(reader.archive);
    if (encoding)
        archive_read_set_format_option(reader.archive, "zip", "hdrcharset", encoding);
    if (archive_read_open_filename(reader.archive, path, BLOCK_BYTES) != ARCHIVE_OK)
        note_error(&reader);
    return reader;
}

void reader_close(struct archive_reader *reader) {
    archive_read_free(reader->archive);
    *reader = (struct archive_reader){0};
}

bool reader_next(struct archive_reader *reader) {
    struct archive_entry *entry = NULL;
    reader->is_encrypted = false;
    int status = reader->error ? ARCHIVE_EOF : archive_read_next_header(reader->archive, &entry);
    if (status != ARCHIVE_OK && status != ARCHIVE_WARN) {
        if (status != ARCHIVE_EOF)
            note_error(reader);
        return false;
    }
    const char *name = archive_entry_pathname(entry);
    reader->members_seen++;
    if (!name) {
        reader->error = format(_("has a name that claims to be UTF-8 and is not; unpack it, and "
                                 "use the folder or a new zip"));
        reader->is_unsupported = true;
        return false;
    }
    reader->is_nameless = archive_format(reader->archive) == ARCHIVE_FORMAT_RAW;
    if (reader->is_nameless && archive_filter_code(reader->archive, 0) == ARCHIVE_FILTER_NONE) {
        note_error(reader);
        return false;
    }
    reader->raw_name = name;
    reader->is_file = archive_entry_filetype(entry) == AE_IFREG && !archive_entry_hardlink(entry);
    reader->is_folder = archive_entry_filetype(entry) == AE_IFDIR;
    reader->is_encrypted = archive_entry_is_encrypted(entry);
    reader->size = (uint64_t)MAX(archive_entry_size(entry), 0);
    reader->changed = archive_entry_mtime(entry);
    return true;
}

uint64_t reader_copy(struct archive_reader *reader, int file, uint64_t most) {
    static char block[BLOCK_BYTES];
    uint64_t copied = 0;
    while (copied <= most) {
        la_ssize_t count = archive_read_data(reader->archive, block, sizeof(block));
        if (count < 0)
            note_error(reader);
        if (count <= 0 || !write_bytes(file, block, (size_t)count, reader->host))
            break;
        copied += (uint64_t)count;
    }
    return copied;
}
