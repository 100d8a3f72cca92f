/* The upper levels of an export, whether it is a folder or an archive. Nothing is decided here. */
#pragma once

#include "os/archive.h"

/* A folder on disk, or an archive that is read from front to back. */
struct source {
    char *path;
    bool is_archive, has_gbk_names;
    struct archive_reader reader;
    struct node *root;
};

struct node {
    char *name;   /* in UTF-8 */
    char *stored; /* its path, if its source is a folder */
    struct source *source;
    struct node *parent, **children;
    size_t child_count;
    bool is_folder;
    bool has_sources;   /* it is or holds C, or an archive; or it was not looked into */
    size_t last_member; /* of its archive, from 1 */
    time_t changed;
    struct part *part; /* once it is known to be one student's */
};

/* It is an error if it cannot be read. */
struct node *tree_of(const char *path, struct error *error);

/* For an archive, gives it children. They stay NULL if it cannot be read. */
void look_inside(struct node *archive, struct error *error);
void forget_the_inside(struct node *archive);

/* The path of a copy, or of the file itself; NULL if there can be none. */
char *file_of_node(const struct node *file, struct error *error);

/* From the export's root. */
char *path_of_node(const struct node *node);

struct node *child_called(const struct node *folder, const char *name);

/* Moves the reader to the next member, starting again past one that is damaged. False at the end.
 */
bool next_member(struct source *source, struct error *error);
