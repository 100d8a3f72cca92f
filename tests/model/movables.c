/* Movable blocks keep their contents through every compaction. */
#include "model.h"
#include "movable.h"

enum { MOVABLES = 6, MOST_PAGES = 6 };

static struct held {
    struct movable block;
    bool is_live;
    uint8_t pattern; /* of its first page; each page has its own */
} held[MOVABLES];

/* With no lock and no interrupt, as the hardware would. */
static void *contents(const struct held *movable, size_t i) {
    uintptr_t va = (uintptr_t)movable->block.address + i * PGSIZE;
    pte_t *table = root;
    for (int level = ROOT_LEVEL; level >= PAGE_LEVEL; level--) {
        EXPECT(table[level_index(va, level)] & PTE_V);
        table = KADDR(pte_address(table[level_index(va, level)]));
    }
    EXPECT((void *)table == page2kva(movable->block.frames.from + i));
    return table;
}

static void verify(const struct held *movable) {
    for (size_t i = 0; movable->is_live && i < movable->block.frames.count; i++)
        expect_filled(contents(movable, i), PGSIZE, (uint8_t)(movable->pattern + i));
}

static void free_block(void *block) {
    movable_free(block);
}

static void release(size_t thing) {
    struct held *movable = &held[thing];
    verify(movable);
    if (!movable->is_live)
        return;
    if (interleaving != INTERRUPTS) /* a handler may compact, and so move it */
        EXPECT(is_refused(movable->block.frames.from, movable->block.frames.count));
    movable->is_live = false;
    movable_free(&movable->block);
    EXPECT(catch_panic(free_block, &movable->block));
}

static void step(size_t thing) {
    struct held *movable = &held[thing];
    if (movable->is_live) {
        release(thing);
        return;
    }
    size_t n = draw(64) ? 1 + draw(MOST_PAGES) : PTES_PER_TABLE + 1; /* that needs two tables */
    movable->is_live = movable_alloc(&movable->block, n) == 0;
    movable->pattern = (uint8_t)draw(256);
    for (size_t i = 0; movable->is_live && i < n; i++)
        memset(contents(movable, i), movable->pattern + (int)i, PGSIZE);
    if (n > MOST_PAGES)
        release(thing);
}

void compact_and_verify(void) {
    movable_compact();
    if (interleaving == TURNS && !pmm_manager->block_size)
        EXPECT(movable_compact() == 0); /* each block is as low as it can be */
    for (size_t thing = 0; thing < MOVABLES; thing++)
        verify(&held[thing]);
}

const struct kind movables = {MOVABLES, 2, step, release, NULL};
