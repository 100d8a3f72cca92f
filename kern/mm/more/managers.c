/* Builds the table of managers, and looks one up by name. */
#include "managers.h"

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

/* The Makefile writes unedited.def, from the checksums of our managers' files. */
bool is_trusted(const struct pmm_manager *manager) {
#define UNEDITED(symbol)                                                                           \
    extern const struct pmm_manager symbol;                                                        \
    if (manager == &(symbol))                                                                      \
        return true;
#include "unedited.def"
    (void)manager;
    return false;
}
