/* Files and folders. */
#pragma once

#include "os/base.h"

char *own_executable(void); /* NULL, with errno set, if the system does not tell */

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

bool is_directory(const char *path);
const char *file_name(const char *path);
char *directory_of(const char *path);

void make_parents(const char *path, unsigned mode);
void remove_tree(const char *path); /* links are removed, not followed */

/* The names are sorted, and end with a NULL. There are none after an error. */
char **names_in_folder(const char *folder, struct error *error);
void free_names(char **names);
