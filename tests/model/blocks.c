/* Blocks of pages: whole frees, frees of parts, references left behind, and wrong frees. */
#include "model.h"

enum { BLOCKS = 12, BURST = 80 };

static struct block {
    struct Page *base;
    size_t count;
    uint8_t pattern;
} held[BLOCKS];

static size_t bytes_watched(const struct block *block) {
    return MIN(block->count, 4) * PGSIZE;
}

static void release(size_t thing) {
    struct block *block = &held[thing];
    if (!block->base)
        return;
    expect_filled(page2kva(block->base), bytes_watched(block), block->pattern);
    free_pages(block->base, block->count);
    if (interleaving == TURNS)
        EXPECT(is_refused(block->base, block->count));
    block->base = NULL;
}

/* A fit takes back any run. A buddy must refuse it. */
static void free_an_end(struct block *block) {
    size_t cut = 1 + draw(block->count / 2);
    if (pmm_manager->block_size) {
        EXPECT(is_refused(block->base + cut, cut) && is_refused(block->base, 1));
    } else if (draw(2)) {
        free_pages(block->base + block->count - cut, cut);
        block->count -= cut;
    } else {
        free_pages(block->base, cut);
        *block = (struct block){block->base + cut, block->count - cut, block->pattern};
        memset(page2kva(block->base), block->pattern, bytes_watched(block));
    }
}

/* A fit also takes back parts of two neighbours in one call. */
static void free_across_two(void) {
    struct Page *low = alloc_pages(3), *high = alloc_pages(4);
    if (low && high == low + 3 && !pmm_manager->block_size) {
        free_pages(low + 2, 3);
        free_pages(low, 2);
        free_pages(high + 2, 2);
        return;
    }
    if (low)
        free_pages(low, 3);
    if (high)
        free_pages(high, 4);
}

static void free_with_references(void) {
    size_t n = draw(8) ? 2 + draw(2) : 65 + draw(200);
    struct Page *block = alloc_pages(n);
    if (!block)
        return;
    page_ref_inc(block + pmm_block_size(n) - 1);
    free_pages(block, n);
}

/* More than a hart's cache holds. */
static void take_a_burst(void) {
    struct Page *burst[BURST];
    size_t count = 0;
    while (count < BURST && (burst[count] = alloc_page()))
        count++;
    while (count > 0)
        free_page(burst[--count]);
}

/* Blocks that fill all of memory before the harts start, so that each region is in use. */
static struct block aged[MOST_FRAMES];
static size_t aged_count;

void age_memory(void) {
    for (size_t largest = 4; largest > 0;) {
        size_t n = draw(4) ? 1 : 1 + draw(largest);
        aged[aged_count] = (struct block){alloc_pages(n), n, 0};
        if (aged[aged_count].base)
            aged_count++;
        else
            largest--;
    }
}

static void free_an_aged_block(void) {
    size_t i = draw(2) ? draw(aged_count) : aged_count - 1 - draw(MIN(aged_count, 64));
    struct block block = aged[i];
    aged[i] = aged[--aged_count];
    free_pages(block.base, block.count);
}

void free_the_aged(void) {
    while (aged_count > 0)
        free_an_aged_block();
}

static void step(size_t thing) {
    struct block *block = &held[thing];
    size_t choice = draw(32);
    if (aged_count > 0 && draw(2)) {
        free_an_aged_block();
    } else if (choice == 0) {
        take_a_burst();
    } else if (choice == 1) {
        free_across_two();
    } else if (choice < 5) {
        free_with_references();
    } else if (!block->base) {
        size_t n = choice < 16 ? 1 : 1 + draw(choice < 30 ? 7 : 200);
        *block = (struct block){draw(4) ? alloc_pages(n) : alloc_movable_pages(n), n,
                                (uint8_t)draw(256)};
        if (block->base)
            memset(page2kva(block->base), block->pattern, bytes_watched(block));
    } else if (choice < 9 && block->count > 1) {
        free_an_end(block);
    } else if (choice < 16) {
        size_t size = pmm_block_size(block->count);
        page_ref_inc(block->base + (draw(2) ? size - 1 : draw(size)));
    } else {
        release(thing);
    }
}

const struct kind blocks = {BLOCKS, 4, step, release, NULL};
