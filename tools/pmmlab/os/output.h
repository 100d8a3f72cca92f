/* A command's output file. It never replaces an input, and it appears whole or not at all. */
#pragma once

#include "os/base.h"

/* Names the file that will be written, before anything is read. */
void announce_output(const char *path);

/* Whatever reads a file calls this first. "-" is stdin. */
void note_input(const char *path);

/* False if the announced output has been read, under any name. */
bool output_is_no_input(struct error *error);

/* Replaces a user's file only once the new contents are safely written. "-" is stdout. */
bool write_output(const char *path, const void *bytes, size_t size, struct error *error);
