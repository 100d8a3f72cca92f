/* Reads ELF and DWARF through elfutils. Every name is copied, since the file will be rewritten. */
#include "submission/symbols.h"

#include <dwarf.h>
#include <elfutils/libdwfl.h>

#include "os/base.h"
#include "submission/toolchain.h"

enum { DEEPEST_UNION = 4, LONGEST_TEXT = 100 };

#define for_each_child(child, parent)                                                              \
    for (Dwarf_Die child##_die,                                                                    \
         *child = dwarf_child(parent, &child##_die) == 0 ? &child##_die : NULL;                    \
         child; child = dwarf_siblingof(child, child) == 0 ? child : NULL)

/* Only the file itself is read, never another that it names. */
static int no_other_file(Dwfl_Module *module, void **data, const char *name, Dwarf_Addr base,
                         const char *file, const char *link, GElf_Word checksum, char **found) {
    (void)module, (void)data, (void)name, (void)base, (void)file, (void)link, (void)checksum,
        (void)found;
    return -1;
}

/* The module is NULL if the file cannot be read, and elfutils then finds nothing in it. */
static Dwfl_Module *open_object(const char *path, Dwfl **session) {
    static const Dwfl_Callbacks callbacks = {.find_debuginfo = no_other_file,
                                             .section_address = dwfl_offline_section_address};
    require_memory((*session = dwfl_begin(&callbacks)));
    Dwfl_Module *module = dwfl_report_offline(*session, "", path, -1);
    dwfl_report_end(*session, NULL, NULL);
    return module;
}

static char *copy_of(const char *name) {
    return format("%s", name ? name : "");
}

static char *name_of(Dwarf_Die *die) {
    return copy_of(dwarf_diename(die));
}

static bool is_called_page(Dwarf_Die *type) {
    return dwarf_diename(type) && strcmp(dwarf_diename(type), "Page") == 0;
}

/* The tag of its type, past typedefs and qualifiers. It is 0 for void. */
static int type_of(Dwarf_Die *die, Dwarf_Die *type) {
    Dwarf_Attribute attribute;
    bool has_one = dwarf_formref_die(dwarf_attr_integrate(die, DW_AT_type, &attribute), type) &&
                   dwarf_peel_type(type, type) == 0;
    return has_one ? dwarf_tag(type) : 0;
}

static int letter_for(Dwarf_Die *die) {
    Dwarf_Attribute attribute;
    Dwarf_Die type, target, qualified;
    int tag = type_of(die, &type);
    if (tag != DW_TAG_pointer_type)
        return !tag ? 'v' : tag == DW_TAG_base_type || tag == DW_TAG_enumeration_type ? 'n' : '?';
    tag = type_of(&type, &target);
    if (tag == DW_TAG_structure_type)
        return is_called_page(&target) ? 'P' : 'r';
    if (tag != DW_TAG_base_type || dwarf_bytesize(&target) != 1)
        return !tag ? 'b' : tag == DW_TAG_subroutine_type ? 'f' : '?';
    dwarf_formref_die(dwarf_attr(&type, DW_AT_type, &attribute), &qualified);
    return dwarf_tag(&qualified) == DW_TAG_const_type ? 't' : 'b';
}

static char *signature_of(Dwarf_Die *function) {
    char letters[MOST_PARAMETERS + 1] = "";
    size_t count = 0;
    for_each_child (child, function)
        if (dwarf_tag(child) == DW_TAG_formal_parameter && count < MOST_PARAMETERS)
            letters[count++] = (char)letter_for(child);
    return format("%c(%s)", letter_for(function), letters);
}

/* NULL unless the file has so many bytes at that address. `*size` then becomes all that it has. */
static const char *bytes_at(Dwfl_Module *module, Dwarf_Addr address, size_t *size) {
    Dwarf_Addr bias;
    Elf_Data *data =
        address ? elf_getdata(dwfl_module_address_section(module, &address, &bias), NULL) : NULL;
    if (!data || !data->d_buf || address > data->d_size || *size > data->d_size - address)
        return NULL;
    *size = data->d_size - address;
    return (const char *)data->d_buf + address;
}

static Dwarf_Addr pointer_at(Dwfl_Module *module, Dwarf_Addr address) {
    Dwarf_Addr pointer = 0;
    const char *bytes = bytes_at(module, address, &(size_t){sizeof(pointer)});
    if (bytes)
        memcpy(&pointer, bytes, sizeof(pointer));
    return pointer;
}

static const char *text_at(Dwfl_Module *module, Dwarf_Addr address) {
    size_t size = 1;
    const char *text = bytes_at(module, address, &size);
    return text ? format("%.*s", (int)MIN(size, LONGEST_TEXT), text) : NULL;
}

static const char *function_at(Dwfl_Module *module, Dwarf_Addr address) {
    for (int i = 0; address && i < dwfl_module_getsymtab(module); i++) {
        GElf_Sym symbol;
        GElf_Addr its_address;
        const char *name =
            dwfl_module_getsym_info(module, i, &symbol, &its_address, NULL, NULL, NULL);
        if (name && GELF_ST_TYPE(symbol.st_info) == STT_FUNC && its_address == address)
            return copy_of(name);
    }
    return NULL;
}

/* Where a struct lies while its members are read. `address` is 0 for a type alone. */
struct place {
    Dwfl_Module *module;
    Dwarf_Addr address;
    size_t offset, depth;
};

static void add_members(struct record *record, Dwarf_Die *type, struct place place) {
    for_each_child (child, type) {
        Dwarf_Attribute attribute;
        Dwarf_Die its_type, target;
        Dwarf_Word offset = 0;
        dwarf_formudata(dwarf_attr(child, DW_AT_data_member_location, &attribute), &offset);
        struct member member = {.name = name_of(child), .offset = place.offset + offset};
        int tag = dwarf_tag(child) == DW_TAG_member ? type_of(child, &its_type) : 0;
        if (tag == DW_TAG_pointer_type && type_of(&its_type, &target) == DW_TAG_subroutine_type)
            member.signature = signature_of(&target);
        if (tag == DW_TAG_pointer_type && place.address)
            member.text = (member.signature ? function_at : text_at)(
                place.module, pointer_at(place.module, place.address + member.offset));
        if (tag && *member.name)
            PUSH(record->members, record->member_count, member);
        else if (tag &&
                 place.depth < DEEPEST_UNION) /* a nameless union's members count as its own */
            add_members(
                record, &its_type,
                (struct place){place.module, place.address, member.offset, place.depth + 1});
    }
}

static struct record record_of(Dwarf_Die *type, struct place place) {
    struct record record = {.tag = name_of(type), .size = (size_t)MAX(dwarf_bytesize(type), 0)};
    add_members(&record, type, place);
    return record;
}

static Dwarf_Addr address_of(Dwarf_Die *variable) {
    Dwarf_Attribute attribute;
    Dwarf_Op *operations;
    size_t count;
    bool is_plain = dwarf_getlocation(dwarf_attr(variable, DW_AT_location, &attribute), &operations,
                                      &count) == 0 &&
                    count == 1 && operations->atom == DW_OP_addr;
    return is_plain ? operations->number : 0;
}

static void add_definition(struct symbols *symbols, Dwfl_Module *module, Dwarf_Die *die,
                           Dwarf_Addr bias) {
    Dwarf_Die type;
    struct definition definition = {name_of(die), copy_of(dwarf_decl_file(die)),
                                    .is_global = dwarf_hasattr_integrate(die, DW_AT_external)};
    size_t count = 0;
    for_each_child (child, die)
        if (dwarf_tag(child) == DW_TAG_formal_parameter && count < MOST_PARAMETERS)
            definition.parameters[count++] = name_of(child);
    if (dwarf_tag(die) == DW_TAG_subprogram)
        definition.signature = signature_of(die);
    else if (type_of(die, &type) == DW_TAG_structure_type)
        definition.record = record_of(
            &type, (struct place){module, .address = address_of(die) ? address_of(die) + bias : 0});
    if (*definition.name && !definition_called(symbols, definition.name))
        PUSH(symbols->definitions, symbols->definition_count, definition);
}

struct symbols symbols_of(const char *object) {
    struct symbols symbols = {0};
    Dwfl *session;
    Dwfl_Module *module = open_object(object, &session);
    Dwarf_Addr bias;
    for (Dwarf_Die *unit = NULL; (unit = dwfl_module_nextcu(module, unit, &bias));) {
        for_each_child (die, unit) {
            int tag = dwarf_hasattr(die, DW_AT_declaration) ? 0 : dwarf_tag(die);
            if (tag == DW_TAG_subprogram || tag == DW_TAG_variable)
                add_definition(&symbols, module, die, bias);
            else if (tag == DW_TAG_structure_type && is_called_page(die))
                symbols.page = record_of(die, (struct place){0});
        }
    }
    dwfl_end(session);
    return symbols;
}

const struct definition *definition_called(const struct symbols *symbols, const char *name) {
    for (size_t i = 0; i < symbols->definition_count; i++)
        if (strcmp(symbols->definitions[i].name, name) == 0)
            return &symbols->definitions[i];
    return NULL;
}

const struct member *member_called(const struct record *record, const char *name) {
    for (size_t i = 0; i < record->member_count; i++)
        if (strcmp(record->members[i].name, name) == 0)
            return &record->members[i];
    return NULL;
}

/* GCC places a function where a system header has declared it. Ours define no global one. */
bool is_the_students(const struct definition *definition) {
    return definition->is_global || (!strstr(definition->file, "/build/kit/include/") &&
                                     !strstr(definition->file, "lab/pmm.h") &&
                                     !starts_with(definition->file, libc_headers()));
}

bool is_listed(const char *const *names, const char *name) {
    while (*names && strcmp(*names, name) != 0)
        names++;
    return *names != NULL;
}

/* A symbol of code that the linker has dropped may stay in the table, but no relocation uses it. */
static bool *symbols_in_use(Dwfl_Module *module, size_t count) {
    bool *is_used = allocate(count, sizeof(*is_used));
    Elf *elf = dwfl_module_getelf(module, &(Dwarf_Addr){0});
    for (Elf_Scn *section = NULL; (section = elf_nextscn(elf, section));) {
        GElf_Shdr header, target;
        GElf_Rela relocation;
        if (!gelf_getshdr(section, &header) || header.sh_type != SHT_RELA ||
            !gelf_getshdr(elf_getscn(elf, header.sh_info), &target) ||
            !(target.sh_flags & SHF_ALLOC))
            continue;
        for (int i = 0; gelf_getrela(elf_getdata(section, NULL), i, &relocation); i++)
            if (GELF_R_SYM(relocation.r_info) < count)
                is_used[GELF_R_SYM(relocation.r_info)] = true;
    }
    return is_used;
}

static const char **global_names(const char *object, bool needed) {
    Dwfl *session;
    Dwfl_Module *module = open_object(object, &session);
    size_t symbol_count = (size_t)MAX(dwfl_module_getsymtab(module), 0), count = 0;
    bool *is_used = symbols_in_use(module, symbol_count);
    const char **names = NULL;
    for (size_t i = 0; i < symbol_count; i++) {
        GElf_Sym symbol;
        const char *name = dwfl_module_getsym(module, (int)i, &symbol, NULL);
        if (name && GELF_ST_BIND(symbol.st_info) == STB_GLOBAL &&
            (symbol.st_shndx == SHN_UNDEF ? needed && is_used[i] : !needed))
            PUSH(names, count, copy_of(name));
    }
    PUSH(names, count, NULL);
    free(is_used);
    dwfl_end(session);
    return names;
}

const char **names_needed_by(const char *object) {
    return global_names(object, true);
}

const char **names_offered_by(const char *object) {
    return global_names(object, false);
}
