/* What binutils' readelf says of a compiled file. */
#pragma once

#include "os/base.h"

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
    size_t section_count, symbol_count, pointer_count;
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
    size_t entry_count, file_count;
};

/* Each returns NULL, or else why the file could not be read. */
char *read_elf_tables(const char *object, struct elf_tables *tables, struct error *error);
char *read_debug_info(const char *object, struct debug_info *info, struct error *error);
