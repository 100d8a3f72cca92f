/* Which exercise each policy stands for. */
#include "grader/exercises/exercises.h"

#include "words.h"

static const struct exercise *const exercises[] = {
    [POLICY_FIRST_FIT] = &fit_exercise,
    [POLICY_NEXT_FIT] = &fit_exercise,
    [POLICY_BEST_FIT] = &fit_exercise,
    [POLICY_WORST_FIT] = &fit_exercise,
    [POLICY_BUDDY] = &buddy_exercise,
    [POLICY_HEAP] = &heap_exercise,
    [POLICY_LIST_MALLOC] = &list_malloc_exercise,
    [POLICY_ANY] = &any_exercise,
    [POLICY_UNKNOWN] = &any_exercise,
};

const struct exercise *exercise_for(enum policy policy) {
    return exercises[policy];
}

struct build_options build_options_for(enum policy policy, struct build_options options) {
    options.policy = policy;
    options.interface = policy == POLICY_UNKNOWN && !options.entry ? &either_interface
                                                                   : exercises[policy]->interface;
    if (options.entry &&
        options.interface->is_a_set_of_functions != (strchr(options.entry, ',') != NULL))
        options.entry = NULL;
    return options;
}

const struct item *const *every_item(void) {
    static const struct item **items;
    if (items)
        return items;
    for (const struct item *item = page_items; item->name; item++)
        PUSH(items, item);
    for (const struct item *item = heap_items; item->name; item++)
        PUSH(items, item);
    return keep(items);
}

const struct item *item_called(const char *name) {
    for_each (item, every_item())
        if (names_match(name, (*item)->name))
            return *item;
    return NULL;
}

bool is_of_the_same_kind(const struct item *item, const struct exercise *exercise) {
    for (const struct item *its = exercise->items; its->name; its++)
        if (its == item)
            return true;
    return false;
}

bool is_a_list_of_entries(const char *text) {
    return matches("^[a-z_][a-z0-9_.]*(,[a-z_][a-z0-9_.]*){0,3}$", text, NULL);
}
