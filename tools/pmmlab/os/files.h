/* Reading and writing files: plain ones, text, traces and archives. */
#pragma once

#include <time.h>

#include "core/trace/trace.h"
#include "os/base.h"

/* ---- files.c: files and folders ---- */

char *real_path(const char *path); /* NULL if there is no such file */
char *own_executable(void);        /* NULL, with errno set, if the system does not tell */

/* A file that ships with pmmlab, by its path in the source tree. */
char *shipped_path(const char *relative);

/* A new, empty directory, which is removed when pmmlab ends, however it ends. NULL on failure. */
char *scratch_directory(struct error *error);

/* Gives a forked process scratch space of its own, which is removed as soon as that
 * process ends. */
void scratch_start_afresh(void);

/* The contents with a NUL after them. NULL, with errno set, unless it is a regular file that can be
 * read and has at most `limit` bytes. `size` may be NULL. */
char *read_file(const char *path, size_t limit, size_t *size);

/* Creates missing directories. */
bool write_file(const char *path, const void *bytes, size_t size, struct error *error);
bool write_bytes(int file, const void *bytes, size_t size, struct error *error);

/* False, with errno set, on failure. */
bool try_write(const char *path, const void *bytes, size_t size);

bool exists_in(const char *folder, const char *name);
bool is_directory(const char *path);
const char *file_name(const char *path);
char *directory_of(const char *path);

void make_parents(const char *path, unsigned mode);
void remove_tree(const char *path); /* links are removed, not followed */

/* The names are sorted. There are none after an error. */
char **names_in_folder(const char *folder, struct error *error);

/* ---- output.c ---- */

/* A command's output file. It never replaces an input, and it appears whole or not at all. */

/* Names the file that will be written, before anything is read. */
void announce_output(const char *path);

/* Whatever reads a file calls this first. "-" is stdin. */
void note_input(const char *path);

/* False if the announced output has been read, under any name. */
bool output_is_no_input(struct error *error);

/* Replaces a user's file only once the new contents are safely written. "-" is stdout. */
bool write_output(const char *path, const void *bytes, size_t size, struct error *error);

/* ---- encoding.c: a NUL must follow the `bytes` that any of these is given ---- */

#define UTF8_MARK "\xef\xbb\xbf"

extern const char *declared_encoding; /* by --encoding, or NULL */

/* A copy in UTF-8, of text that has a byte-order mark, is UTF-8, or is in the declared encoding.
 * NULL for anything else, which the caller refuses with why_not_decoded(). */
char *decode(const char *bytes, size_t size);
char *why_not_decoded(const char *what);

/* The second gives a printable copy of a file's name, even where the first says no. */
bool can_be_decoded(const char *name);
char *decode_name(const char *name);

/* What the byte-order mark says; NULL if there is none. */
const char *marked_encoding(const char *bytes);

/* NULL if the bytes are not in that encoding. Otherwise `*size` becomes that of the result. */
char *converted_from(const char *encoding, const char *bytes, size_t *size);

/* A copy with "\n" ending each line, no byte-order mark, and spaces for NULs. */
char *with_plain_line_ends(const char *bytes, size_t size);

/* ---- archive.c ---- */

/* Reads zip, tar, 7z and rar files, one member at a time. It never chooses where to write. */

struct archive_reader {
    struct archive *archive;
    struct error *host;  /* for a failure that is not the archive's */
    char *error;         /* such as "is encrypted"; NULL while all is well */
    bool is_unsupported; /* that error is a kind of archive that we cannot read */

    /* The member that was reached last. */
    size_t members_seen;
    const char *raw_name; /* in whatever encoding it was stored */
    bool is_file, is_folder, is_encrypted;
    bool is_nameless; /* it is one compressed file, such as fit.c.gz */
    uint64_t size;    /* as it claims */
    time_t changed;
};

/* By its first bytes, or else by its name. */
bool is_archive(const char *path);

/* The length of an ending such as ".tar.gz", or 0. */
size_t archive_suffix_length(const char *name);

/* A zip may mark each name as UTF-8. The others are in `encoding`, unless that is NULL. */
struct archive_reader reader_open(const char *path, const char *encoding, struct error *host);

void reader_close(struct archive_reader *reader);

/* False at the end, or after an error. */
bool reader_next(struct archive_reader *reader);

/* Copies the member to an open file, but stops soon after `most` bytes. Returns how many. */
uint64_t reader_copy(struct archive_reader *reader, int file, uint64_t most);

/* ---- text_file.c ---- */

/* A user's file as an input for the readers (core/trace/trace.h). It may be gzipped. */

/* "-" is stdin. NULL if the file cannot be opened. */
struct input *input_open(const char *path, struct error *error);

/* If the input has failed, the error is "FILE:LINE: cause". */
bool input_close(struct input *input, struct error *error);

/* ---- trace_file.c: traces in files ---- */

/* These print the reader's notes. A path may also be "-", or the name of a shipped trace. */
struct trace trace_load(const char *path, struct read_options options, struct error *error);
struct trace trace_load_shipped(const char *name, struct read_options options, struct error *error);

void print_notes(const struct trace *trace);

/* The exercises come first, then the recordings. */
char **shipped_trace_names(struct error *error);

/* In pmmlab's own format. */
void trace_write(const struct trace *trace, FILE *file);
