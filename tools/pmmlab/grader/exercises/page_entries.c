/* Finds the page managers that a file defines, by the type of its variables. */
#include "grader/exercises/exercises.h"

static const char *const members[] = {[MANAGER_NAME] = "name",
                                      [MANAGER_INIT] = "init",
                                      [MANAGER_INIT_MEMMAP] = "init_memmap",
                                      [MANAGER_ALLOC_PAGES] = "alloc_pages",
                                      [MANAGER_FREE_PAGES] = "free_pages",
                                      [MANAGER_NR_FREE_PAGES] = "nr_free_pages",
                                      [MANAGER_CHECK] = "check",
                                      [MANAGER_BLOCK_SIZE] = "block_size",
                                      [MANAGER_INDEX_SIZE] = "index_size",
                                      [MANAGER_RESTARTABLE] = "restartable"};

static enum policy policy_from(const char *symbol, const char *name, const char *file) {
    const char *clues[] = {symbol, name ? name : "", file};
    enum policy policy = POLICY_UNKNOWN;
    for (size_t i = 0; i < LENGTH(clues) && policy == POLICY_UNKNOWN; i++)
        policy = policy_suggested_by(clues[i]);
    return policy;
}

static struct entries entries_of(const struct unit *unit, const struct definition *manager,
                                 const char *prefix) {
    const struct member *name = member_called(&manager->record, "name");
    struct entries entries = {
        &page_interface,
        manager->name,
        policy_from(manager->name, name ? name->text : NULL, file_name(unit->sources[0].shown)),
        .exports[MANAGER_ITSELF] = format("&%s%s", prefix, manager->name),
        .manager = manager->name,
        .serves_a_heap = matches("sl[aou]b", manager->name, NULL)};
    size_t last = has_pmmlabs_headers(unit, unit->dialect) ? MANAGER_RESTARTABLE : MANAGER_CHECK;
    for (size_t i = MANAGER_NAME; i <= last; i++) {
        const struct member *member = member_called(&manager->record, members[i]);
        if (member)
            entries.exports[i] =
                format("(const char *)&%s%s + %zu", prefix, manager->name, member->offset);
        else if (i > MANAGER_NAME && i < MANAGER_CHECK)
            obstruct(&entries.obstacle, UNSUPPORTED,
                     _("Its %s has no member `%s`, as ucore's struct pmm_manager has."),
                     manager->name, members[i]);
    }
    if (entries.policy == POLICY_UNKNOWN && unit->options->policy == POLICY_UNKNOWN)
        add_lines(&entries.hints,
                  _("The name %.100s suggests no policy, so it may choose any hole. To name a "
                    "policy, pass --policy.\n"),
                  manager->name);
    return entries;
}

void find_managers(const struct unit *unit, const char *prefix, struct entries **found) {
    for_each (definition, unit->symbols.definitions) {
        const struct record *record = &definition->record;
        if (record->size &&
            (strcmp(record->tag, "pmm_manager") == 0 || member_called(record, "init_memmap")))
            PUSH(*found, entries_of(unit, definition, prefix));
    }
}

/* A function that hands out pages, or an allocator in a file that is named after a policy. A lab's
 * pmm.c only forwards. */
static const char *function_like_a_manager(const struct unit *unit, enum policy policy) {
    if (definition_called(&unit->symbols, "pmm_init"))
        return NULL;
    for_each (function, unit->symbols.definitions)
        if (function->is_a_function && is_the_students(function) &&
            (has_types(function, PAGE_POINTER, A_NUMBER, NO_PARAMETER) ||
             (policy != POLICY_UNKNOWN && strcasestr(function->name, "alloc"))))
            return function->name;
    return NULL;
}

static void find(const struct unit *unit, struct entries **found) {
    find_managers(unit, "", found);
    struct entries alike = {&page_interface, "",
                            .policy = policy_suggested_by(file_name(unit->sources[0].shown))};
    const char *function = *found ? NULL : function_like_a_manager(unit, alike.policy);
    struct entries *heaps = NULL;
    heap_interface.find(unit, &heaps);
    for_each (manager, *found)
        if (heaps && !heaps[0].obstacle.reason)
            add_lines(&manager->hints,
                      _("Its page manager was taken. For %s(), pass --policy heap.\n"),
                      heaps[0].title);
    if (!function)
        return;
    obstruct(&alike.obstacle, UNSUPPORTED,
             _("It has %s(), but defines no struct pmm_manager through which it could be called."),
             function);
    PUSH(*found, alike);
}

static bool is_worth_a_look(const char *outline, const char *name) {
    return strcasestr(outline, "manager") || policy_suggested_by(name) != POLICY_UNKNOWN;
}

static struct entries guess(const char *outline, const char *name) {
    const char *symbol = manager_defined_in(outline);
    bool is_named_so = policy_suggested_by(name) != POLICY_UNKNOWN &&
                       (!*outline || strcasestr(outline, "alloc")) && !strcasestr(name, "test");
    return (struct entries){&page_interface,
                            symbol        ? symbol
                            : is_named_so ? ""
                                          : NULL,
                            .policy = policy_from(symbol ? symbol : "", NULL, name)};
}

const struct interface page_interface = {N_("a struct pmm_manager"), is_worth_a_look, guess,
                                         .find = find};

/* A file with both is taken for its heap, unless its manager's name suggests a policy. */
static void find_either(const struct unit *unit, struct entries **found) {
    struct entries *heaps = NULL;
    bool names_a_policy = false;
    find(unit, found);
    heap_interface.find(unit, &heaps);
    for_each (one, *found)
        names_a_policy |= one->policy != POLICY_UNKNOWN;
    if (*found && (*found)[0].manager && !names_a_policy && heaps && !heaps[0].obstacle.reason)
        *found = heaps;
}

const struct interface either_interface = {N_("a struct pmm_manager"), is_worth_a_look, guess,
                                           find_either, .otherwise = &heap_interface};
