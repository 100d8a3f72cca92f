/* What a student handed in: the .c files of a folder or an archive, or one file. */
#pragma once

#include <time.h>

#include "grader/submission/unit.h"

struct work_file {
    struct source_file source;
    const char *within; /* its path inside the work */
    time_t changed;
    const char *outline;  /* its code outside all braces; NULL if it cannot be read */
    uint64_t fingerprint; /* of its text */
    bool is_in_a_pmmlab_tree;
    const char *policy;  /* that its handout asks for, or NULL */
    bool is_ours;        /* it came with a handout, and is not the exercise */
    struct unit *helper; /* once it has been compiled as one */
};

/* A part of the work that was not looked into. */
struct unread {
    const char *within;
    struct obstacle obstacle;
};

struct work {
    const char *given, *shown; /* its path, and what the user calls that; "" stands for nothing */
    struct work_file *named;   /* the one file that was given, or NULL */
    struct work_file *files;
    size_t count, entries_seen;
    struct source_files headers;
    struct work_file *not_called_c; /* headers, C++ and renamed sources, which are not yet read */
    size_t not_called_c_count;
    struct unread *unread;
    size_t unread_count;
    struct error *error;
};

struct work work_open(const char *path, const char *shown, struct error *error);

/* Fills in its outline and its fingerprint. */
void read_work_file(struct work_file *file);

/* For a file that was given alone, `files` then has those beside it, or those of its lab. */
void list_neighbours(struct work *work);
