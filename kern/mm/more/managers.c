/* Builds the table of managers, and looks one up by name. */
#include "managers.h"

#include "string.h"
#include "util.h"
#include "words.h"

const struct manager_entry manager_table[] = {
#define MANAGER(name, symbol, policy, summary) {#name, #symbol, #policy, summary, &symbol},
#include "managers.def"
#undef MANAGER
    {0},
};

const struct manager_entry *find_manager(const char *name) {
    for_each_manager (entry)
        if (names_match(name, entry->name) || names_match(name, entry->symbol))
            return entry;
    for_each_manager (entry)
        if (names_match_without(name, entry->name, "_fit"))
            return entry;
    return NULL;
}

size_t largest_index_size(size_t frames) {
    size_t largest = 0;
    for_each_manager (entry)
        if (entry->manager->index_size)
            largest = MAX(largest, entry->manager->index_size(frames));
    return largest;
}

#ifndef EXERCISE_NAME /* a handout's Makefile sets it */
#define EXERCISE_NAME ""
#endif

/* They are listed here, since a mark in the vtable or in managers.def would be copied with it. */
bool is_trusted(const struct pmm_manager *manager) {
    static const char *const ours[] = {
        "first_fit",     "next_fit",        "best_fit",       "worst_fit",  "buddy",
        "lifo_fit",      "best_fit_sorted", "quick_fit",      "tlsf",       "first_fit_tree",
        "next_fit_tree", "best_fit_tree",   "worst_fit_tree", "buddy_fast", "buddy_huge"};
    for_each_manager (entry)
        for (size_t i = 0; entry->manager == manager && i < LENGTH(ours); i++)
            if (strcmp(entry->name, ours[i]) == 0)
                return strcmp(entry->name, EXERCISE_NAME) != 0;
    return false;
}
