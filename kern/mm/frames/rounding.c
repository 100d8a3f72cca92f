/* Asks a fresh manager for three pages, and looks at what its free count does. */
#include "rounding.h"

#include "bits.h"

static size_t next_power_of_two(size_t n) {
    return n <= SIZE_MAX / 2 ? bit(log2_ceil(n)) : 0;
}

bool is_seen_to_round(const struct pmm_manager *manager, struct frame_range scratch) {
    arena_start(manager, scratch);
    arena_add(scratch);
    size_t before = manager->nr_free_pages();
    return before >= 4 && manager->alloc_pages(3) && before - manager->nr_free_pages() == 4;
}

const struct pmm_manager *with_block_size(const struct pmm_manager *manager) {
    static struct pmm_manager copy;
    copy = *manager;
    copy.block_size = next_power_of_two;
    return &copy;
}
