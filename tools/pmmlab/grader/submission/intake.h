/*
 * Takes in one student's work. Its C sources are copied to a scratch folder, under names in UTF-8,
 * and each archive becomes a folder of the same name. One that cannot be unpacked stays as it is.
 * Everything else is left behind, links too.
 */
#pragma once

#include "os/archive.h"

/* Set `host`, and the rest to 0. */
struct intake {
    struct error *host; /* for a failure that is not the work's */
    uint64_t bytes, bytes_kept;
    size_t files, depth;
    char *refusal;       /* a sentence; nothing more is taken in once it is set */
    bool is_unsupported; /* the cause is ours, and not damage */
    size_t links_skipped, others_skipped;
    char *first_skipped; /* the name of the first of those others */
};

/* `from` is a file, a folder or an archive. `to` is the path of its copy. */
void take_in(struct intake *intake, const char *from, const char *to);

/* The same for an archive, under any name. */
void take_in_archive(struct intake *intake, const char *archive, const char *to);

/* Copies the member that the reader has reached, if it is a source or an archive. */
void take_in_member(struct intake *intake, struct archive_reader *reader, const char *to);

/* A member's name in UTF-8, as a path that cannot lead out of the folder that it is added to. */
char *member_path(const char *raw_name, bool may_be_gbk);

/* The same path, with each part short enough for any file system. Different parts stay different.
 */
char *shortened_path(const char *path);

/* Whether a path inside one student's work has a part such as .git or __MACOSX. */
bool is_clutter(const char *path);

/* C or C++, a header, an archive or a renamed source. */
bool is_named_as_a_source(const char *name);

/* Such as fit.c.txt, which a platform or an editor has renamed. */
bool is_a_renamed_source(const char *name);
