/* Lists a file's functions, and picks those of a heap. */
#include "submission/heap_entries.h"

#include "os/base.h"
#include "submission/source.h"

typedef bool signature_test(const struct function *function);

static size_t parameter_count(const struct function *function) {
    const char *first = function->parameters + strspn(function->parameters, " \t\n");
    if (!*first || (starts_with(first, "void") && !strchr(first, '*')))
        return 0;
    size_t count = 1;
    for (const char *comma = first; (comma = strchr(comma, ',')); comma++)
        count++;
    return count;
}

static bool takes_only_numbers(const struct function *function) {
    return !strchr(function->parameters, '*');
}

static bool returns_bytes(const struct function *function) {
    return strchr(function->result, '*') && !strstr(function->result, "struct");
}

static bool takes_an_object_first(const struct function *function) {
    const char *star = strchr(function->parameters, '*'),
               *comma = strchr(function->parameters, ',');
    const char *type = strstr(function->parameters, "void");
    return star && type && type < star && (!comma || (star < comma && !strchr(comma, '*')));
}

static bool could_allocate(const struct function *function) {
    return returns_bytes(function) && parameter_count(function) == 1 &&
           takes_only_numbers(function);
}

static bool could_free(const struct function *function) {
    return takes_an_object_first(function) && parameter_count(function) <= 2 &&
           !returns_bytes(function);
}

static bool could_init(const struct function *function) {
    return parameter_count(function) == 0 || strcmp(function->name, "heap_init") == 0 ||
           strcmp(function->name, "kmalloc_init") == 0;
}

static bool could_calloc(const struct function *function) {
    return returns_bytes(function) && parameter_count(function) == 2 &&
           takes_only_numbers(function);
}

static bool could_realloc(const struct function *function) {
    return returns_bytes(function) && parameter_count(function) == 2 &&
           takes_an_object_first(function);
}

static bool anything(const struct function *function) {
    (void)function;
    return true;
}

/* `names` are separated by spaces, the likeliest first. One that starts with * stands for an
 * ending. */
static const struct function *pick(const struct functions *functions, const char *names,
                                   signature_test *test) {
    char *all = format("%s", names), *rest = all;
    const struct function *found = NULL;
    for (const char *name; !found && (name = strsep(&rest, " "));) {
        for (size_t i = 0; i < functions->count && !found; i++) {
            const struct function *function = &functions->all[i];
            if ((*name == '*' ? ends_with(function->name, name + 1)
                              : strcmp(function->name, name) == 0) &&
                test(function))
                found = function;
        }
    }
    free(all);
    return found;
}

static char *name_of(const struct function *function) {
    return function ? format("%s", function->name) : NULL;
}

struct heap_entries find_heap_entries(const char *code, const char *named) {
    struct functions functions = functions_in(code);
    char *names = named ? format("%s", named) : NULL, *rest = names;
    const char *alloc_name = strsep(&rest, ","), *free_name = strsep(&rest, ","),
               *init_name = strsep(&rest, ",");
    const struct function *alloc = alloc_name
                                       ? pick(&functions, alloc_name, anything)
                                       : pick(&functions,
                                              "kmalloc slub_alloc slub_malloc slub_allocate "
                                              "heap_alloc malloc slub_alloc_obj *_kmalloc *_malloc",
                                              could_allocate);
    const struct function *release = free_name ? pick(&functions, free_name, anything)
                                               : pick(&functions,
                                                      "kfree slub_free slub_release heap_free free "
                                                      "slub_free_obj *_kfree my_free mm_free",
                                                      could_free);
    const struct function *init =
        init_name ? pick(&functions, init_name, anything)
                  : pick(&functions,
                         "slub_init kmem_init slub_allocator_init slub_initialize heap_init "
                         "kmalloc_init kmem_cache_init slab_init kmem_int mm_init *malloc_init",
                         could_init);
    struct heap_entries entries = {0};
    if (alloc && release && (init || !init_name))
        entries = (struct heap_entries){
            name_of(alloc),
            name_of(release),
            name_of(init),
            name_of(pick(&functions, "calloc kcalloc *_calloc", could_calloc)),
            name_of(pick(&functions, "realloc krealloc *_realloc", could_realloc)),
            parameter_count(release) == 2};
    functions_destroy(&functions);
    free(names);
    return entries;
}
