/* The names and types that students give a heap's functions. */
#include "grader/exercises/exercises.h"

#include <fnmatch.h>

enum { ANY_TYPE = ~0 };

static bool could_allocate(const struct definition *function) {
    return has_types(function, BYTE_POINTER, A_NUMBER, A_NUMBER | NO_PARAMETER);
}

static bool could_free(const struct definition *function) {
    return has_types(function, NO_ADDRESS, BYTE_POINTER, A_NUMBER | NO_PARAMETER);
}

static bool could_init(const struct definition *function) {
    return has_types(function, ANY_TYPE, A_NUMBER | NO_PARAMETER, NO_PARAMETER);
}

/* It returns a cache or fills one in. It takes perhaps a name, a size, and any options. */
static bool could_create(const struct definition *function) {
    const enum type *type = function->types;
    if ((function->result & NO_ADDRESS) && *type == STRUCT_POINTER)
        type++;
    else if (function->result != STRUCT_POINTER)
        return false;
    if (*type & (TEXT_POINTER | BYTE_POINTER))
        type++;
    if (*type != A_NUMBER)
        return false;
    while (*type & (A_NUMBER | FUNCTION_POINTER))
        type++;
    return *type == NO_PARAMETER;
}

static bool could_allocate_from_a_cache(const struct definition *function) {
    return has_types(function, BYTE_POINTER, STRUCT_POINTER, A_NUMBER | NO_PARAMETER);
}

static bool could_free_to_a_cache(const struct definition *function) {
    return has_types(function, NO_ADDRESS, STRUCT_POINTER, BYTE_POINTER) ||
           has_types(function, NO_ADDRESS, BYTE_POINTER, STRUCT_POINTER | NO_PARAMETER);
}

static bool could_calloc(const struct definition *function) {
    return has_types(function, BYTE_POINTER, A_NUMBER, A_NUMBER);
}

static bool could_realloc(const struct definition *function) {
    return has_types(function, BYTE_POINTER, BYTE_POINTER, A_NUMBER);
}

static bool could_check(const struct definition *function) {
    return has_types(function, ANY_TYPE, NO_PARAMETER, NO_PARAMETER);
}

const struct role
    alloc_role = {HEAP_ALLOC, could_allocate,
                  "kmalloc slub_alloc slub_malloc slub_allocate heap_alloc mm_malloc malloc "
                  "slub_alloc_obj *_kmalloc *_malloc alloc sl?[ab]*_alloc *malloc* kmem_*alloc"},
    free_role = {HEAP_FREE, could_free,
                 "kfree slub_free slub_release heap_free mm_free free slub_free_obj *_kfree "
                 "sl?[ab]*_free *_free sl?b_free_* *free*"},
    init_role = {HEAP_INIT, could_init,
                 "slub_init kmem_init slub_allocator_init slub_initialize heap_init kmalloc_init "
                 "kmem_cache_init slab_init kmem_int mm_init *malloc_init init sl?b*_init"},
    create_role = {HEAP_CREATE, could_create,
                   "*cache_create *create*cache *cache_init *init*cache get*cache"},
    cache_alloc_role = {HEAP_ALLOC, could_allocate_from_a_cache, "*cache_alloc sl?b_alloc *_alloc"},
    cache_free_role = {HEAP_FREE, could_free_to_a_cache, "*cache_free sl?b_free *_free"},
    calloc_role = {HEAP_CALLOC, could_calloc, "calloc kcalloc *calloc*"},
    realloc_role = {HEAP_REALLOC, could_realloc, "realloc krealloc *realloc"},
    check_role = {
        HEAP_CHECK, could_check,
        "slub_check heap_check slab_check kmem_check check_kmem check_slub slub_test test_slub*"};

static bool goes_by(const struct symbols *symbols, const struct definition *function,
                    const char *pattern) {
    for_each (definition, symbols->definitions) {
        const struct record *table = &definition->record;
        for_each (member, table->members)
            if (member->is_a_function && member->text &&
                strcmp(member->text, function->name) == 0 && !member_called(table, "init_memmap") &&
                fnmatch(pattern, member->name, 0) == 0)
                return true;
    }
    return fnmatch(pattern, function->name, 0) == 0;
}

static const struct definition *search(const struct symbols *symbols, const struct role *role,
                                       bool must_be_global, const struct definition **rival) {
    char *rest = format("%s", role->names);
    const struct definition *found = NULL;
    for (const char *pattern; !found && (pattern = strsep(&rest, " "));) {
        for_each (function, symbols->definitions) {
            if (!is_the_students(function) || (must_be_global && !function->is_global) ||
                !role->fits(function) || !goes_by(symbols, function, pattern))
                continue;
            if (!found || function->is_global > found->is_global)
                found = function;
            else if (function->is_global == found->is_global)
                *rival = function;
        }
    }
    return found;
}

/* What a file lets others call to allocate or free comes before its own helpers, by any name. */
const struct definition *function_for(const struct symbols *symbols, const struct role *role,
                                      const struct definition **rival) {
    const struct definition *found = role->export == HEAP_ALLOC || role->export == HEAP_FREE
                                         ? search(symbols, role, true, rival)
                                         : NULL;
    return found ? found : search(symbols, role, false, rival);
}

bool has_the_shape_of_a_heap(const struct symbols *symbols) {
    const struct definition *rival;
    return function_for(symbols, &(struct role){HEAP_ALLOC, could_allocate, "*"}, &rival) &&
           function_for(symbols, &(struct role){HEAP_FREE, could_free, "*"}, &rival);
}

/* A number after the size is an alignment, a count of pages, or else flags. */
static enum argument further_number_called(const char *name) {
    return strcasestr(name, "align")   ? ARGUMENT_ALIGNMENT
           : strcasestr(name, "pages") ? ARGUMENT_ONE
                                       : ARGUMENT_ZERO;
}

const char *arguments_for(const struct definition *function) {
    char letters[MOST_ARGUMENTS + 1] = "";
    bool takes_an_object = (function->result & NO_ADDRESS) && !could_create(function);
    bool needs_no_size = could_allocate_from_a_cache(function), takes_bytes = false;
    for (size_t i = 0; i < MOST_PARAMETERS; i++)
        takes_bytes |= function->types[i] == BYTE_POINTER;
    for (size_t i = 0; i < MOST_ARGUMENTS && function->types[i] != NO_PARAMETER; i++) {
        enum type type = function->types[i];
        if (type == A_NUMBER && takes_an_object == (strchr(letters, ARGUMENT_OBJECT) != NULL))
            letters[i] = (char)(needs_no_size || strchr(letters, ARGUMENT_SIZE)
                                    ? further_number_called(function->parameters[i])
                                    : ARGUMENT_SIZE);
        else if (type == STRUCT_POINTER && (!takes_an_object || takes_bytes))
            letters[i] = ARGUMENT_CACHE;
        else if (type == FUNCTION_POINTER)
            letters[i] = ARGUMENT_ZERO;
        else
            letters[i] = takes_an_object ? ARGUMENT_OBJECT : ARGUMENT_NAME;
    }
    return format("\"%s\"", letters);
}
