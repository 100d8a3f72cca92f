/* `megapages`: ages memory under each buddy, compacts it, and counts the megapages that can be
 * mapped. */
#include "commands.h"

#include "managers.h"
#include "random.h"
#include "stdio.h"
#include "string.h"

enum { REGIONS = 16, FRAMES = REGIONS * PTES_PER_TABLE, BLOCK_PAGES = 16 };
enum { BLOCKS = FRAMES * 3 / 4 / BLOCK_PAGES, PINNED_EVERY = 8 };

static struct movable blocks[BLOCKS];

/* Three quarters of memory are filled with movable blocks, and a pinned one now and then. Then
 * two blocks in three go. */
static void age_memory(void) {
    uint64_t seed = 1;
    for (size_t i = 0; i < BLOCKS; i++) {
        assert(movable_alloc(&blocks[i], BLOCK_PAGES) == 0);
        if (i % PINNED_EVERY == 0)
            assert(alloc_pages(BLOCK_PAGES));
    }
    for (size_t i = 0; i < BLOCKS; i++)
        if (random_below(&seed, 3))
            movable_free(&blocks[i]);
}

static size_t map_megapages(pte_t *root) {
    size_t count = 0;
    for (struct Page *block; (block = alloc_pages(PTES_PER_TABLE)); count++)
        assert(page_insert_large(root, block, count * level_size(MEGAPAGE_LEVEL), PTE_R,
                                 MEGAPAGE_LEVEL) == 0);
    return count;
}

static size_t megapages_after_churn(const struct pmm_manager *manager, struct frame_range frames) {
    arena_start(manager, frames);
    arena_add(frames);
    pte_t *root = memset(page2kva(alloc_page()), 0, PGSIZE);          /* no hart uses it */
    assert(get_pte(root, level_size(GIGAPAGE_LEVEL) - PGSIZE, true)); /* the megapages' table */
    movable_init(root);
    age_memory();
    movable_compact();
    return map_megapages(root);
}

void megapages_command(char **arguments) {
    (void)arguments;
    const struct pmm_manager *manager = pmm_manager;
    struct frame_range frames = {ROUNDUP(check_area.first, PTES_PER_TABLE), FRAMES};
    if (frames.first + frames.count > check_area.first + check_area.count) {
        cprintf("there is too little RAM: this needs 32 MiB in a row\n");
        return;
    }
    cprintf("Megapages that can be mapped in 32 MiB, after the same churn and a compaction:\n");
    for_each_manager (entry)
        if (entry->manager->block_size && entry->manager->restartable)
            cprintf("  %-16s %zu of %d\n", entry->name,
                    megapages_after_churn(entry->manager, frames), REGIONS);
    restart_memory(manager);
}
