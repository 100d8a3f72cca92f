/* The table of managers, built from managers.def. */
#pragma once

#include "pmm.h"

#define MANAGER(name, symbol, policy, summary) extern const struct pmm_manager symbol;
#include "managers.def"
#undef MANAGER

struct manager_entry {
    const char *name, *symbol, *policy, *summary;
    const struct pmm_manager *manager;
};

extern const struct manager_entry manager_table[]; /* ends with a NULL name */

#define for_each_manager(entry)                                                                    \
    for (const struct manager_entry *entry = manager_table; entry->name; entry++)

/* By short name or symbol, in any letter case, with '-' or '_'. "best" will do for best_fit.
 * NULL if there is none. */
const struct manager_entry *find_manager(const char *name);

size_t largest_index_size(size_t frames);

/* Whether it is just as it came with pmmlab. Any other is audited on every call (guards.h). */
bool is_trusted(const struct pmm_manager *manager);
