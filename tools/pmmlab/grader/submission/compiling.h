/* What the files that compile and weigh a candidate share. */
#pragma once

#include "grader/submission/submission.h"

/* ---- dialect.c: how the compiler is called for each dialect of headers ---- */

/* Those that are worth trying, the likeliest first. The list ends with ANY_DIALECT. */
const enum dialect *dialects_to_try(enum lab_kind lab);

/* As the JSON has it. */
const char *dialect_name(enum dialect dialect);

/* The compiler, with the file and everything but the optimisation and the output. */
struct command_line compiler_for(const struct unit *unit, enum dialect dialect);

/* Adds the user's -D options. */
void add_defines(struct command_line *line, const struct build_options *options);

/* ---- headers.c: the headers that a student's file includes ---- */

/* Folders within the scratch directory. The student's own headers are two levels deep, as in ucore,
 * so that <../sync/sync.h> stays inside. */
#define OWN_HEADERS "own/kern/mm"
#define LAB_HEADERS "lab"
#define STUB_HEADERS "stubs/kern/mm"
#define KIT_HEADERS "pmmlab" /* a link, so that no message names a folder of the teacher's */

enum { MOST_HEADERS = 100 };

/* Copies the student's headers into the scratch directory, and adds them to `sources`. A header
 * that neither the student nor the kit has gets a stub. */
void gather_headers(struct unit *unit, const char *code);

/* ---- helpers.c: where a name comes from that a student's file uses and does not define ---- */

bool is_in_the_kit(const char *name);

/* Whether our headers promise it too. The kit's other names give way to a student's. */
bool is_supplied(const char *name);

/* The .c file of the same work that defines it, the nearest to `served`; or NULL. If two files
 * could be meant, that is an obstacle. */
struct unit *helper_that_defines(struct work *work, const struct unit *served, const char *name,
                                 struct obstacle *obstacle);

/* ---- vet.c ---- */

/*
 * The compiler runs on the host, so it is kept from reading anything but the submission and the
 * kit. A file could otherwise include a solution, or print a teacher's files.
 */

/* Each returns NULL, or else why the file is refused. `output` is what the compiler printed with
 * -H. The list of headers is taken out of it. */
char *objection_to_includes(const char *directory, char *output);
char *objection_to_assembly(const char *path);

/* ---- readelf.c: what binutils' readelf says of a compiled file ---- */

/* A place in the file's sections. */
struct spot {
    size_t section, offset;
};

struct elf_symbol {
    const char *name;
    struct spot spot;
    bool is_function, is_global, is_defined;
    bool is_used; /* by code or data; one whose users the linker dropped may stay in the table */
};

struct elf_section {
    size_t start, size; /* within the file */
    size_t applies_to;  /* the section that its relocations are for */
    bool is_loaded;
};

struct elf_pointer {
    struct spot at, to;
};

struct elf_tables {
    struct elf_section *sections;
    struct elf_symbol *symbols;
    struct elf_pointer *pointers;
};

/* An entry of the debug information. Each is followed by its children, which are one deeper. */
struct debug_entry {
    size_t id, depth;
    const char *tag;  /* such as "pointer_type" */
    const char *name; /* or "" */
    size_t type;      /* the id of its type; 0 for void */
    size_t origin;    /* the id of the entry that it completes, or 0 */
    size_t file, bytes, offset;
    bool is_external, is_declaration;
};

struct debug_info {
    struct debug_entry *entries; /* in order of id */
    const char **files;          /* by number */
};

/* Each returns NULL, or else why the file could not be read. */
char *read_elf_tables(const char *object, struct elf_tables *tables, struct error *error);
char *read_debug_info(const char *object, struct debug_info *info, struct error *error);

/* ---- pmm_choice.c: which manager a lab's pmm.c chooses ---- */

/* The symbol that the pmm.c beside this file assigns to pmm_manager, or NULL. It follows #if. */
char *manager_chosen_beside(const char *file, const struct build_options *options,
                            struct error *error);

/* ---- reasons.c: the reasons for which one candidate gives way to another ---- */

/* The strongest comes first. It ends with {0}. */
extern const struct reason reasons[];

/* False if their folders may be two students', as alice/lab2 and bob/lab2 are. */
bool are_of_one_work(const struct candidate *one, const struct candidate *other);
