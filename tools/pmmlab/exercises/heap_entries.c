/* Finds the functions of a byte allocator, by their names and signatures (symbols.h). */
#include "exercises/heap.h"

#include <fnmatch.h>

#include "exercises/pages.h"
#include "os/files.h"
#include "os/pattern.h"
#include "os/user_text.h"

/* Names are separated by spaces, the likeliest first. */
static const struct role {
    enum export export;
    const char *names, *signature;
} roles[] = {
    {HEAP_ALLOC,
     "kmalloc slub_alloc slub_malloc slub_allocate heap_alloc malloc slub_alloc_obj *_kmalloc "
     "*_malloc",
     "^b\\(n\\)$"},
    {HEAP_FREE, "kfree slub_free slub_release heap_free free slub_free_obj *_kfree my_free mm_free",
     "^[vn]\\(bn?\\)$"},
    {HEAP_INIT,
     "slub_init kmem_init slub_allocator_init slub_initialize heap_init kmalloc_init "
     "kmem_cache_init slab_init kmem_int mm_init *malloc_init",
     "^.\\(n?\\)$"},
    {HEAP_CALLOC, "calloc kcalloc *_calloc", "^b\\(nn\\)$"},
    {HEAP_REALLOC, "realloc krealloc *_realloc", "^b\\(bn\\)$"},
};

static const struct definition *function_for(const struct symbols *symbols,
                                             const struct role *role) {
    char *names = format("%s", role->names), *rest = names;
    const struct definition *found = NULL;
    for (const char *name; !found && (name = strsep(&rest, " "));) {
        for (size_t i = 0; i < symbols->definition_count && !found; i++) {
            const struct definition *function = &symbols->definitions[i];
            if (function->signature && fnmatch(name, function->name, 0) == 0 &&
                matches(role->signature, function->signature, NULL))
                found = function;
        }
    }
    free(names);
    return found;
}

/* Returns false unless the file defines all that --entry names. */
static bool take_named(const struct unit *unit, struct entries *entries) {
    char *rest = format("%s", unit->options->entry);
    size_t count = 0;
    for (const char *name; (name = strsep(&rest, ",")); count++) {
        if (!definition_called(&unit->symbols, name))
            return false;
        entries->exports[roles[count].export] = name;
    }
    return true;
}

static void find(const struct unit *unit, struct entries_list *found) {
    struct entries_list managers = {0};
    find_managers(unit, &managers);
    struct entries heap =
        managers.count && !managers.all[0].obstacle.reason ? managers.all[0] : (struct entries){0};
    heap.interface = &heap_interface;
    heap.policy = POLICY_HEAP;
    heap.hints = NULL;
    for (size_t i = 0; i < LENGTH(roles); i++) {
        const struct definition *function = function_for(&unit->symbols, &roles[i]);
        heap.exports[roles[i].export] = function ? function->name : NULL;
    }
    struct entries named = heap;
    if (unit->options->entry && unit->options->interface == &heap_interface &&
        take_named(unit, &named))
        heap = named;
    if (!heap.exports[HEAP_ALLOC] || !heap.exports[HEAP_FREE]) {
        if (!matches("sl[aou]b|malloc|heap|kmem", file_name(unit->sources[0].shown), NULL))
            return;
        heap.title = "";
        obstruct(&heap.obstacle, UNSUPPORTED,
                 _("It has no pair of functions like kmalloc(size) and kfree(pointer)."));
        add_lines(&heap.hints,
                  _("If its functions have other names, pass --entry ALLOC,FREE[,INIT].\n"));
    } else {
        heap.title = heap.exports[HEAP_ALLOC];
        if (strlen(definition_called(&unit->symbols, heap.exports[HEAP_FREE])->signature) ==
            strlen("v(bn)"))
            heap.exports[HEAP_FREE_TAKES_A_SIZE] = "1";
        add_lines(&heap.advice, _("It was taken as a heap, through %s() and %s().\n"), heap.title,
                  heap.exports[HEAP_FREE]);
        if (heap.manager)
            add_lines(&heap.hints, _("For its page manager, pass --policy any.\n"));
    }
    PUSH(found->all, found->count, heap);
}

static bool is_worth_a_look(const char *outline, const char *name) {
    return matches("alloc|sl[aou]b|heap|kmem", outline, NULL) ||
           matches("sl[aou]b|malloc|heap|kmem", name, NULL);
}

static struct entries guess(const char *outline, const char *name) {
    (void)name;
    struct match match;
    bool allocates =
        matches("([a-z_]*(malloc|sl[aou]b_alloc|heap_alloc)[a-z_]*)[[:space:]]*\\([^;]*[{]",
                outline, &match);
    return (struct entries){&heap_interface, allocates ? match_group(&match, 1) : NULL,
                            .policy = POLICY_HEAP};
}

/* A heap may forward to a page manager in another file, such as default_pmm_manager. */
static const char *stand_in_for(const char *name) {
    return ends_with(name, "_pmm_manager") ? "borrowed_pmm_manager" : NULL;
}

const struct interface heap_interface = {N_("functions like kmalloc(size) and kfree(pointer)"),
                                         is_worth_a_look,
                                         guess,
                                         find,
                                         .is_a_set_of_functions = true,
                                         .stand_in_for = stand_in_for};
