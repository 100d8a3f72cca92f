/* Finds the functions of a byte allocator, in one file or in several. */
#include "grader/exercises/exercises.h"

#include "grader/submission/compiling.h"

#define ELSEWHERE "pmmlab_elsewhere_" /* before a name that another file defines */

static void export_function(struct entries *heap, enum export export,
                            const struct definition *function, const char *prefix) {
    static const enum export arguments[EXPORT_COUNT] = {[HEAP_ALLOC] = ALLOC_ARGUMENTS,
                                                        [HEAP_FREE] = FREE_ARGUMENTS,
                                                        [HEAP_CREATE] = CREATE_ARGUMENTS};
    heap->names[export] = function ? function->name : NULL;
    heap->exports[export] = function ? format("%s%s", prefix, function->name) : NULL;
    if (arguments[export])
        heap->exports[arguments[export]] = function ? arguments_for(function) : NULL;
    if (export == HEAP_INIT)
        heap->exports[INIT_GIVES_A_STATUS] = function && function->result == A_NUMBER ? "1" : NULL;
}

/* Returns whether there is a function for it. */
static bool fill(struct entries *heap, const struct unit *unit, const struct role *role) {
    const struct definition *rival = NULL, *function = function_for(&unit->symbols, role, &rival);
    bool is_needed =
        role->export == HEAP_ALLOC || role->export == HEAP_FREE || role->export == HEAP_CREATE;
    export_function(heap, role->export, function, "");
    if (rival && is_needed)
        obstruct(&heap->obstacle, AMBIGUOUS, _("Both %s() and %s() could be meant."),
                 function->name, rival->name);
    return function != NULL;
}

static bool fill_with_caches(struct entries *heap, const struct unit *unit) {
    struct entries caches = *heap;
    caches.obstacle = (struct obstacle){0};
    if (!fill(&caches, unit, &create_role) || !fill(&caches, unit, &cache_alloc_role) ||
        !fill(&caches, unit, &cache_free_role))
        return false;
    *heap = caches;
    return true;
}

/* False unless the file defines all that --entry names. A list starts with CREATE if its second
 * function returns an address. */
static bool fill_as_named(struct entries *heap, const struct unit *unit) {
    static const enum export order[] = {HEAP_CREATE, HEAP_ALLOC, HEAP_FREE, HEAP_INIT};
    const struct definition *named[LENGTH(order)] = {0};
    char *rest = format("%s", unit->options->entry);
    size_t count = 0;
    for (const char *name; count < LENGTH(order) && (name = strsep(&rest, ",")); count++)
        if (!(named[count] = definition_called(&unit->symbols, name)) ||
            !named[count]->is_a_function)
            return false;
    size_t first = count > 2 && !(named[1]->result & NO_ADDRESS) ? 0 : 1;
    for (size_t i = 0; i < count && first + i < LENGTH(order); i++)
        export_function(heap, order[first + i], named[i], "");
    return true;
}

static void settle(struct entries *heap) {
    heap->title = heap->names[HEAP_ALLOC];
    if (heap->obstacle.reason)
        add_lines(&heap->hints, _("To choose, pass --entry [CREATE,]ALLOC,FREE[,INIT].\n"));
    else if (heap->names[HEAP_CREATE])
        add_lines(&heap->advice,
                  _("It was taken as a heap, through %s(), %s() and %s(). It got a cache for each "
                    "of nine sizes up to %d bytes, and no larger request.\n"),
                  heap->names[HEAP_CREATE], heap->title, heap->names[HEAP_FREE], LARGEST_CACHE);
    else
        add_lines(&heap->advice, _("It was taken as a heap, through %s() and %s().\n"), heap->title,
                  heap->names[HEAP_FREE]);
    if (heap->names[HEAP_INIT] && !heap->obstacle.reason)
        add_lines(&heap->advice, _("It was started with %s().\n"), heap->names[HEAP_INIT]);
    if (heap->manager)
        add_lines(&heap->hints, _("For its page manager, pass --policy any.\n"));
}

static void take_manager(struct entries *heap, const struct unit *unit, const char *prefix) {
    struct entries *managers = NULL;
    find_managers(unit, prefix, &managers);
    if (managers && !managers[0].obstacle.reason) {
        heap->manager = managers[0].manager;
        for (size_t i = MANAGER_ITSELF; i <= MANAGER_RESTARTABLE; i++)
            heap->exports[i] = managers[0].exports[i];
    }
}

static const char *excuse_for(const struct entries *heap, const struct unit *unit) {
    for_each (definition, unit->symbols.definitions)
        if (!heap->manager && ends_with(definition->name, "init_memmap"))
            return format(_("It has %s(), but no struct pmm_manager, so pmmlab did not call that."),
                          definition->name);
    return NULL;
}

static void find(const struct unit *unit, struct entries **found) {
    struct entries heap = {&heap_interface, "", .policy = POLICY_HEAP};
    heap.exports[IS_WRITTEN_FOR_LINUX] = unit->lab == LINUX_PROGRAM ? "1" : NULL;
    take_manager(&heap, unit, "");
    heap.excuse = excuse_for(&heap, unit);
    fill(&heap, unit, &init_role);
    fill(&heap, unit, &calloc_role);
    fill(&heap, unit, &realloc_role);
    fill(&heap, unit, &check_role);
    bool is_named = unit->options->entry && unit->options->interface == &heap_interface &&
                    fill_as_named(&heap, unit);
    if (is_named || (fill(&heap, unit, &alloc_role) && fill(&heap, unit, &free_role)) ||
        fill_with_caches(&heap, unit)) {
        settle(&heap);
    } else if (matches("sl[aou]b|malloc|heap|kmem", file_name(unit->sources[0].shown), NULL) ||
               (!heap.manager && has_the_shape_of_a_heap(&unit->symbols))) {
        heap.obstacle = (struct obstacle){
            UNSUPPORTED, format(_("It has no pair of functions like kmalloc(size) and "
                                  "kfree(pointer), and none that make and use a cache."))};
        add_lines(
            &heap.hints,
            _("If its functions have other names, pass --entry [CREATE,]ALLOC,FREE[,INIT].\n"));
    } else {
        return;
    }
    PUSH(*found, heap);
}

static void declare_elsewhere(struct entries *heap, const char *name) {
    add_lines(&heap->declarations, "extern char " ELSEWHERE "%s[] __asm__(\"%s\");\n", name, name);
}

/* Beside ft_malloc, another file may have ft_free. One with its own ft_malloc is another heap. */
static void take_from_another_file(struct entries *heap, struct work *work, const struct unit *unit,
                                   const struct role *role, const char *word) {
    struct match match;
    if (heap->exports[role->export] ||
        !matches("^(.*[^m]|)m?alloc$", heap->names[HEAP_ALLOC], &match))
        return;
    char *name = format("%s%s", match_group(&match, 1), word);
    const struct unit *helper = helper_that_defines(work, unit, name, &(struct obstacle){0});
    const struct definition *function = helper ? definition_called(&helper->symbols, name) : NULL;
    if (function && role->fits(function) &&
        !definition_called(&helper->symbols, heap->names[HEAP_ALLOC])) {
        export_function(heap, role->export, function, ELSEWHERE);
        declare_elsewhere(heap, name);
    }
}

/* A heap may call the functions of a page manager in another file, which must then be started. */
static void take_manager_of_a_helper(struct entries *heap, struct work *work,
                                     const struct unit *unit) {
    for_each (name, unit->symbols.needs) {
        if (heap->manager)
            return;
        bool is_ours = is_supplied(*name) || heap_interface.stand_in_for(*name);
        const struct unit *helper =
            is_ours ? NULL : helper_that_defines(work, unit, *name, &(struct obstacle){0});
        if (helper)
            take_manager(heap, helper, ELSEWHERE);
        if (heap->manager)
            declare_elsewhere(heap, heap->manager);
    }
}

static void complete(struct work *work, const struct unit *unit, struct entries *heap) {
    if (!heap->names[HEAP_ALLOC])
        return;
    bool lacks_a_free = !heap->names[HEAP_FREE];
    take_from_another_file(heap, work, unit, &free_role, "free");
    if (!heap->names[HEAP_FREE])
        return;
    take_from_another_file(heap, work, unit, &calloc_role, "calloc");
    take_from_another_file(heap, work, unit, &realloc_role, "realloc");
    if (lacks_a_free) {
        heap->obstacle = (struct obstacle){0};
        heap->hints = NULL;
        settle(heap);
    }
    if (unit->lab != LINUX_PROGRAM)
        take_manager_of_a_helper(heap, work, unit);
}

static bool is_worth_a_look(const char *outline, const char *name) {
    return matches("alloc|sl[aou]b|heap|kmem", outline, NULL) ||
           matches(
               "void[[:space:]]*[*][[:space:]]*[a-z_0-9]+[[:space:]]*[(][^,;*]*[)][[:space:]]*[{]",
               outline, NULL) ||
           matches("sl[aou]b|malloc|heap|kmem", name, NULL);
}

static struct entries guess(const char *outline, const char *name) {
    (void)name;
    struct match match;
    bool allocates = matches("[*][[:space:]]*([a-z_]*(malloc|(sl[aou]b|heap|cache)_alloc[a-z_]*))[["
                             ":space:]]*\\([^;]*[{]",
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
                                         complete,
                                         .is_a_set_of_functions = true,
                                         .stand_in_for = stand_in_for};
