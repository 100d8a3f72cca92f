/*
 * The compiler runs on the host, so it is kept from reading anything but the submission and the
 * kit. A file could otherwise include a solution, or print a teacher's files.
 */
#pragma once

/* Each returns NULL, or else why the file is refused. `output` is what the compiler printed with
 * -H. The list of headers is taken out of it. */
char *objection_to_includes(const char *directory, char *output);
char *objection_to_assembly(const char *path);
