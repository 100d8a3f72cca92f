/* Makes sense of an object file's symbols and debug information. */
#include "grader/submission/work.h"

#include "grader/submission/compiling.h"

enum { DEEPEST_UNION = 4, DEEPEST_TYPEDEF = 64, LONGEST_TEXT = 100 };

struct object {
    struct elf_tables tables;
    struct debug_info debug;
    const char *bytes;
    size_t size;
};

#define for_each_child(child, object, parent)                                                      \
    for (const struct debug_entry *child = (parent) + 1;                                           \
         child < (object)->debug.entries + count_of((object)->debug.entries) &&                    \
         child->depth > (parent)->depth;                                                           \
         child++)                                                                                  \
        if (child->depth == (parent)->depth + 1)

static bool is_a(const struct debug_entry *entry, const char *tag) {
    return strcmp(entry->tag, tag) == 0;
}

static int compare_ids(const void *id, const void *entry) {
    size_t wanted = *(const size_t *)id, its = ((const struct debug_entry *)entry)->id;
    return (wanted > its) - (wanted < its);
}

static const struct debug_entry *entry_at(const struct object *object, size_t id) {
    static const struct debug_entry nothing = {.tag = "void", .name = ""};
    const struct debug_entry *entry = bsearch(
        &id, object->debug.entries, count_of(object->debug.entries), sizeof(*entry), compare_ids);
    return entry ? entry : &nothing;
}

/* Its type, past typedefs and qualifiers. */
static const struct debug_entry *type_of(const struct object *object,
                                         const struct debug_entry *entry) {
    size_t depth = 0;
    do
        entry = entry_at(object, entry->type);
    while (++depth < DEEPEST_TYPEDEF &&
           (is_a(entry, "typedef") || is_a(entry, "const_type") || is_a(entry, "volatile_type") ||
            is_a(entry, "restrict_type") || is_a(entry, "atomic_type")));
    return entry;
}

static enum type kind_of_type(const struct object *object, const struct debug_entry *entry) {
    const struct debug_entry *type = type_of(object, entry), *target = type_of(object, type);
    if (is_a(type, "base_type") || is_a(type, "enumeration_type"))
        return A_NUMBER;
    if (!is_a(type, "pointer_type"))
        return is_a(type, "void") ? VOID_TYPE : OTHER_TYPE;
    if (is_a(target, "structure_type"))
        return strcmp(target->name, "Page") == 0 ? PAGE_POINTER : STRUCT_POINTER;
    if (is_a(target, "base_type") && target->bytes == 1)
        return is_a(entry_at(object, type->type), "const_type") ? TEXT_POINTER : BYTE_POINTER;
    if (is_a(target, "subroutine_type"))
        return FUNCTION_POINTER;
    return is_a(target, "void") ? BYTE_POINTER : OTHER_TYPE;
}

static void describe_function(struct definition *function, const struct object *object,
                              const struct debug_entry *entry) {
    size_t count = 0;
    function->is_a_function = true;
    function->result = kind_of_type(object, entry);
    for_each_child (child, object, entry) {
        if (!is_a(child, "formal_parameter") || count == MOST_PARAMETERS)
            continue;
        function->parameters[count] = child->name;
        function->types[count++] = kind_of_type(object, child);
    }
    while (count <= MOST_PARAMETERS)
        function->types[count++] = NO_PARAMETER;
}

static bool is_the_same_spot(struct spot a, struct spot b) {
    return a.section && a.section == b.section && a.offset == b.offset;
}

/* Where a pointer in the file's data leads. The section is 0 if it leads nowhere. */
static struct spot follow(const struct object *object, struct spot pointer) {
    for_each (each, object->tables.pointers)
        if (is_the_same_spot(each->at, pointer))
            return each->to;
    return (struct spot){0};
}

static const char *text_at(const struct object *object, struct spot spot) {
    if (!spot.section || spot.section >= count_of(object->tables.sections))
        return NULL;
    size_t start = object->tables.sections[spot.section].start + spot.offset;
    return start < object->size ? format("%.*s", LONGEST_TEXT, object->bytes + start) : NULL;
}

static const char *function_at(const struct object *object, struct spot spot) {
    for_each (symbol, object->tables.symbols)
        if (symbol->is_function && is_the_same_spot(symbol->spot, spot))
            return symbol->name;
    return NULL;
}

static struct spot spot_of(const struct object *object, const char *variable) {
    for_each (symbol, object->tables.symbols)
        if (strcmp(symbol->name, variable) == 0)
            return symbol->spot;
    return (struct spot){0};
}

/* The struct starts at `variable`, and this part of it `offset` further on. */
static void add_members(struct record *record, const struct object *object,
                        const struct debug_entry *part, struct spot variable, size_t offset,
                        size_t depth) {
    for_each_child (child, object, part) {
        const struct debug_entry *type = type_of(object, child), *target = type_of(object, type);
        struct member member = {.name = child->name, .offset = offset + child->offset};
        if (!is_a(child, "member"))
            continue;
        if (is_a(type, "pointer_type")) {
            struct spot to =
                follow(object, (struct spot){variable.section, variable.offset + member.offset});
            member.is_a_function = is_a(target, "subroutine_type");
            member.text = member.is_a_function ? function_at(object, to) : text_at(object, to);
        }
        if (*member.name)
            PUSH(record->members, member);
        else if (depth < DEEPEST_UNION) /* a nameless union's members count as its own */
            add_members(record, object, type, variable, member.offset, depth + 1);
    }
}

static struct record record_of(const struct object *object, const struct debug_entry *type,
                               struct spot variable) {
    struct record record = {.tag = type->name, .size = type->bytes};
    add_members(&record, object, type, variable, 0, 0);
    return record;
}

static void add_definition(struct symbols *symbols, const struct object *object,
                           const struct debug_entry *entry) {
    /* What was declared before, or is also inlined, has its name and type in another entry. */
    const struct debug_entry *named = entry->origin ? entry_at(object, entry->origin) : entry;
    if (!*named->name || definition_called(symbols, named->name))
        return;
    struct definition definition = {
        named->name,
        named->file < count_of(object->debug.files) ? object->debug.files[named->file] : "",
        .is_global = named->is_external};
    if (is_a(entry, "subprogram"))
        describe_function(&definition, object, named);
    else if (is_a(type_of(object, named), "structure_type"))
        definition.record = record_of(object, type_of(object, named), spot_of(object, named->name));
    PUSH(symbols->definitions, definition);
}

static const char **needed_names(const struct elf_tables *tables) {
    const char **names = NULL;
    for_each (symbol, tables->symbols)
        if (symbol->is_global && !symbol->is_defined && symbol->is_used)
            PUSH(names, symbol->name);
    return names;
}

char *read_needs(const char *object, const char ***needs, struct error *error) {
    struct elf_tables tables = {0};
    char *trouble = read_elf_tables(object, &tables, error);
    *needs = needed_names(&tables);
    return trouble;
}

char *read_symbols(const char *path, struct symbols *symbols, struct error *error) {
    struct object object = {0};
    char *trouble = read_elf_tables(path, &object.tables, error);
    if (trouble || (trouble = read_debug_info(path, &object.debug, error)))
        return trouble;
    object.bytes = read_file(path, SIZE_MAX, &object.size);
    symbols->needs = needed_names(&object.tables);
    for_each (entry, object.debug.entries) {
        if (entry->depth != 1 || entry->is_declaration)
            continue;
        if (is_a(entry, "subprogram") || is_a(entry, "variable"))
            add_definition(symbols, &object, entry);
        else if (is_a(entry, "structure_type") && strcmp(entry->name, "Page") == 0)
            symbols->page = record_of(&object, entry, (struct spot){0});
    }
    return NULL;
}

const struct definition *definition_called(const struct symbols *symbols, const char *name) {
    for_each (definition, symbols->definitions)
        if (strcmp(definition->name, name) == 0)
            return definition;
    return NULL;
}

const struct member *member_called(const struct record *record, const char *name) {
    for_each (member, record->members)
        if (strcmp(member->name, name) == 0)
            return member;
    return NULL;
}

bool has_types(const struct definition *function, unsigned result, unsigned first,
               unsigned second) {
    return (function->result & result) && (function->types[0] & first) &&
           (function->types[1] & second) && function->types[2] == NO_PARAMETER;
}

/* GCC places a function where a system header has declared it. Ours define no global one. */
bool is_the_students(const struct definition *definition) {
    return definition->is_global || (!strstr(definition->file, "/build/kit/include/") &&
                                     !strstr(definition->file, "lab/pmm.h") &&
                                     !starts_with(definition->file, libc_headers()));
}
