/* Asks the reclaimer for memory when a request would fail. pmm.h says what a reclaimer is. */
#include "owners.h"

static bool (*reclaimer)(size_t n);

/* A hart holds its own while it must not call the reclaimer. They are locks only so that a panic
 * which is caught releases them. */
static struct spinlock holds_back[MAX_HARTS];

void pmm_set_reclaimer(bool (*reclaim)(size_t n)) {
    reclaimer = reclaim;
}

static bool may_reclaim(void) {
    return reclaimer && !spin_is_held(&holds_back[hart_index()]);
}

/* A request that the reclaimer itself makes simply fails. */
bool pmm_reclaim(size_t n) {
    if (!may_reclaim())
        return false;
    spin_lock(&holds_back[hart_index()]);
    bool has_freed_something = reclaimer(n);
    spin_unlock(&holds_back[hart_index()]);
    return has_freed_something;
}

struct Page *alloc_under_lock(page_allocator *allocate, size_t n) {
    if (!may_reclaim())
        return allocate(n);
    spin_lock(&holds_back[hart_index()]);
    struct Page *base = allocate(n);
    spin_unlock(&holds_back[hart_index()]);
    return base;
}
