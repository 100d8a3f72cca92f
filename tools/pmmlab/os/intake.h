/*
 * Takes in one student's work. Its C sources are copied to a scratch folder, under names in UTF-8,
 * and each archive becomes a folder of the same name. Everything else is left behind, links too.
 */
#pragma once

#include "os/archive.h"

/* Set `host`, and the rest to 0. */
struct intake {
    struct error *host; /* for a failure that is not the work's */
    uint64_t bytes, bytes_kept;
    size_t files, depth;
    char *refusal; /* a sentence; nothing more is taken in once it is set */
    size_t links_skipped;
};

/* `from` is a file, a folder or an archive. `to` is the path of its copy. */
void take_in(struct intake *intake, const char *from, const char *to);

/* The same for an archive, under any name. */
void take_in_archive(struct intake *intake, const char *archive, const char *to);

/* Copies the member that the reader has reached, if it is a source or an archive. */
void take_in_member(struct intake *intake, struct archive_reader *reader, const char *to);

/* A member's name in UTF-8, as a path that cannot lead out of the folder that it is added to. */
char *safe_member_name(const char *raw_name, bool is_likely_gbk);

/* Whether the path has a part such as .git or __MACOSX. */
bool is_clutter(const char *path);
