/* Reads zip, tar, 7z and rar files, one member at a time. It never chooses where to write. */
#pragma once

#include <time.h>

#include "os/base.h"

struct archive_reader {
    struct archive *archive;
    struct error *host;     /* for a failure that is not the archive's */
    char *error;            /* such as "is encrypted"; NULL while all is well */
    bool is_unsupported;    /* that error is a kind of archive that we cannot read */
    struct archive *as_gbk; /* see reader_expect_gbk() */

    /* The member that was reached last. */
    size_t members_seen;
    const char *raw_name; /* in whatever encoding it was stored */
    bool may_be_gbk;
    bool is_file, is_folder, is_encrypted;
    uint64_t size; /* as it claims */
    time_t changed;
};

/* By its first bytes, or else by its name. */
bool is_archive(const char *path);

/* The length of an ending such as ".tar.gz", or 0. */
size_t archive_suffix_length(const char *name);

struct archive_reader reader_open(const char *path, struct error *host);

/* For a zip that has names in GBK. Only a name that does not declare UTF-8 then `may_be_gbk`. */
void reader_expect_gbk(struct archive_reader *reader, const char *path);

void reader_close(struct archive_reader *reader);

/* False at the end, or after an error. */
bool reader_next(struct archive_reader *reader);

/* Copies the member to an open file, but stops soon after `most` bytes. Returns how many. */
uint64_t reader_copy(struct archive_reader *reader, int file, uint64_t most);
