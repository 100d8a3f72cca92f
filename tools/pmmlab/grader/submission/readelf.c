/* Runs readelf, and turns its listings into structs. */
#include "grader/submission/compiling.h"

static char *run_readelf(const char *flags, const char *object, char **listing,
                         struct error *error) {
    struct command_line line = {0};
    ADD_WORDS(&line, toolchain_setting("CROSS_READELF"));
    add_flags(&line, flags);
    ADD_WORDS(&line, object);
    struct program_result result = run_bounded(line, "/", error);
    *listing = result.output;
    return result.succeeded
               ? NULL
               : format(_("pmmlab cannot read what it compiles to. %s"), words_of(result));
}

static size_t number_in(const struct match *match, size_t group, int base) {
    return strtoull(match->text + match->groups[group].rm_so, NULL, base);
}

/* "  [ 9] .rela.rodata  RELA  0000000000000000 000da0 000048 18  I 26  8  8" */
static void add_section(struct elf_tables *tables, const char *line) {
    struct match match;
    if (starts_with(line, "  [") &&
        matches(
            " [0-9a-f]{16} ([0-9a-f]+) ([0-9a-f]+) [0-9a-f]+ +([a-z]*) +[0-9]+ +([0-9]+) +[0-9]+$",
            line, &match))
        PUSH(tables->sections,
             (struct elf_section){number_in(&match, 1, 16), number_in(&match, 2, 16),
                                  number_in(&match, 4, 10),
                                  strchr(match_group(&match, 3), 'A') != NULL});
}

/* "  63: 0000000000000000  22 FUNC  GLOBAL DEFAULT  5 kmalloc" */
static void add_symbol(struct elf_tables *tables, const char *line) {
    char kind[16], binding[16], section[16];
    size_t value;
    int name = 0;
    if (sscanf(line, "%*u: %zx %*s %15s %15s %*s %15s %n", &value, kind, binding, section, &name) ==
        4)
        PUSH(tables->symbols, (struct elf_symbol){line + name,
                                                  {strtoul(section, NULL, 10), value},
                                                  .is_function = strcmp(kind, "FUNC") == 0,
                                                  .is_global = strcmp(binding, "GLOBAL") == 0,
                                                  .is_defined = strcmp(section, "UND") != 0});
}

/* The section that the relocations under this heading are for; 0 if it is never loaded. */
static size_t relocated_section(const struct elf_tables *tables, const char *heading) {
    size_t start = 0;
    sscanf(strrchr(heading, '\''), "' at offset %zx", &start);
    for_each (section, tables->sections) {
        size_t target = section->applies_to;
        if (section->start == start && target && target < count_of(tables->sections))
            return tables->sections[target].is_loaded ? target : 0;
    }
    return 0;
}

/* "0000000000000018  0000003f00000002 R_RISCV_64  0000000000000000 kmalloc + 0" */
static void add_relocation(struct elf_tables *tables, size_t section, const char *line) {
    size_t offset, number;
    char kind[32];
    if (sscanf(line, "%zx %8zx%*x %31s", &offset, &number, kind) != 3 ||
        number >= count_of(tables->symbols))
        return;
    struct elf_symbol *symbol = &tables->symbols[number];
    symbol->is_used = true;
    struct spot to = symbol->spot;
    to.offset += strtoull(strrchr(line, ' '), NULL, 16);
    if (strcmp(kind, "R_RISCV_64") == 0)
        PUSH(tables->pointers, (struct elf_pointer){{section, offset}, to});
}

char *read_elf_tables(const char *object, struct elf_tables *tables, struct error *error) {
    char *listing, *trouble = run_readelf("--wide --sections --symbols", object, &listing, error);
    for (const char *line; !trouble && (line = strsep(&listing, "\n"));) {
        add_section(tables, line);
        add_symbol(tables, line);
    }
    trouble = trouble ? trouble : run_readelf("--wide --relocs", object, &listing, error);
    size_t section = 0;
    for (const char *line; !trouble && (line = strsep(&listing, "\n"));)
        if (starts_with(line, "Relocation section '"))
            section = relocated_section(tables, line);
        else if (section)
            add_relocation(tables, section, line);
    return trouble;
}

/* A string may stand behind a remark: "(indirect string, offset: 0x53): kmalloc". */
static const char *without_remark(const char *value) {
    const char *end = *value == '(' ? strstr(value, "): ") : NULL;
    return end ? end + strlen("): ") : value;
}

static void set_attribute(struct debug_entry *entry, const char *name, const char *value) {
    size_t number = strtoull(value + (*value == '<'), NULL, 0);
    if (strcmp(name, "name") == 0)
        entry->name = without_remark(value);
    else if (strcmp(name, "type") == 0)
        entry->type = number;
    else if (strcmp(name, "specification") == 0 || strcmp(name, "abstract_origin") == 0)
        entry->origin = number;
    else if (strcmp(name, "decl_file") == 0)
        entry->file = number;
    else if (strcmp(name, "byte_size") == 0)
        entry->bytes = number;
    else if (strcmp(name, "data_member_location") == 0)
        entry->offset = number;
    entry->is_external |= strcmp(name, "external") == 0;
    entry->is_declaration |= strcmp(name, "declaration") == 0;
}

/*
 *  <1><e5>: Abbrev Number: 16 (DW_TAG_variable)
 *     <eb>   DW_AT_type        : <0xb0>
 */
static void add_to_entries(struct debug_info *info, char *line) {
    struct debug_entry entry = {.name = ""};
    char name[32];
    int rest = 0;
    if (sscanf(line, " <%zu><%zx>: Abbrev Number: %*u (DW_TAG_%n", &entry.depth, &entry.id,
               &rest) == 2 &&
        rest) {
        entry.tag = strtok(line + rest, ")");
        PUSH(info->entries, entry);
    } else if (sscanf(line, " <%*x> DW_AT_%31[a-z_] : %n", name, &rest) == 1 && rest &&
               info->entries) {
        set_attribute(&LAST(info->entries), name, line + rest);
    }
}

/* A row is "NUMBER<tab>FOLDER" in the table of folders, and "NUMBER<tab>FOLDER'S NUMBER<tab>...
 * <tab>NAME" in that of files. Before DWARF 5, both count from 1, and folder 0 is the current one.
 */
static void read_file_names(struct debug_info *info, char *listing) {
    const char **folders = NULL;
    size_t number, folder;
    for (const char *line; (line = strsep(&listing, "\n"));) {
        if (!strchr(line, '\t') || sscanf(line, "%zu", &number) != 1 || number > 1 << 16)
            continue;
        const char *name = without_remark(strrchr(line, '\t') + 1);
        if (strchr(line, '\t') == strrchr(line, '\t')) {
            while (count_of(folders) <= number)
                PUSH(folders, count_of(folders) == number ? name : ".");
        } else if (sscanf(line, "%*u %zu", &folder) == 1) {
            char *path = format("%s/%s", folder < count_of(folders) ? folders[folder] : ".", name);
            while (count_of(info->files) <= number)
                PUSH(info->files, path);
        }
    }
}

/* Only the file itself is read, never another that it names. */
char *read_debug_info(const char *object, struct debug_info *info, struct error *error) {
    char *listing, *trouble = run_readelf("--debug-dump=no-follow-links,info,rawline", object,
                                          &listing, error);
    char *line_table = strstr(listing, "\nRaw dump of debug contents");
    if (line_table) {
        *line_table = '\0';
        read_file_names(info, line_table + 1);
    }
    for (char *line; !trouble && (line = strsep(&listing, "\n"));)
        add_to_entries(info, line);
    return trouble;
}
