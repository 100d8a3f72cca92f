/* The folder of --out. It remembers what was written there, so that a later run replaces or removes
 * only that, and keeps whatever the teacher has edited. */
#pragma once

#include "os/base.h"

struct out_folder {
    const char *path;
    char *saved;  /* the folder of saved results, inside it */
    char run[40]; /* tells this run's files from earlier ones */
};

/* Until this process ends, no other run can open it. */
struct out_folder out_folder_open(const char *path, const char *class_path, struct error *error);

/* `name` is a path inside the folder. */
void out_folder_write(const struct out_folder *folder, const char *name, const void *bytes,
                      size_t size, struct error *error);

/* Removes what earlier runs wrote, and this one did not. */
void out_folder_tidy(const struct out_folder *folder, struct error *error);
