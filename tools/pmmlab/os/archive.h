/* Reads zip, tar, 7z and rar files, one member at a time. It never chooses where to write. */
#pragma once

#include <time.h>

#include "os/base.h"

struct archive_reader {
    struct archive *archive;
    struct error *host; /* for a failure that is not the archive's */
    char *error;        /* such as "is encrypted"; NULL while all is well */

    /* The member that was reached last. */
    size_t members_seen;
    const char *raw_name; /* in whatever encoding it was stored */
    bool is_file, is_folder, is_encrypted;
    uint64_t size; /* as it claims */
    time_t changed;
};

/* By its first bytes, or else by its name. */
bool is_archive(const char *path);

/* The length of an ending such as ".tar.gz", or 0. */
size_t archive_suffix_length(const char *name);

struct archive_reader reader_open(const char *path, struct error *host);
void reader_close(struct archive_reader *reader);

/* False at the end, or after an error. */
bool reader_next(struct archive_reader *reader);

/* Copies the member to an open file, but stops soon after `most` bytes. Returns how many. */
uint64_t reader_copy(struct archive_reader *reader, int file, uint64_t most);
