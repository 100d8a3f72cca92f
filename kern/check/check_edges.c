/* A manager at its edges: in an arena too large for 16 bits, and next to memory that is not its
 * own. */
#include "checks.h"

#include "arena.h"
#include "managers.h"
#include "stdio.h"
#include "string.h"

enum { LARGE_BLOCK = 1 << 16, LARGE_ARENA = LARGE_BLOCK + 4096 };

static void check_long_holes(struct frame_range ram) {
    arena_start(pmm_manager, ram);
    arena_add(ram);
    struct Page *small = alloc_page(), *large = alloc_pages(LARGE_BLOCK);
    assert(small && large && nr_free_pages() == LARGE_ARENA - LARGE_BLOCK - 1);
    free_page(small);
    free_pages(large, LARGE_BLOCK);
    assert(alloc_pages(pmm_manager->block_size ? LARGE_BLOCK : LARGE_ARENA) == pages);
}

/* A hole that is one page too short may share a size class with the request. */
static void check_near_miss(size_t first_frame, size_t n) {
    arena_start(pmm_manager, (struct frame_range){first_frame, 4 * n});
    arena_add((struct frame_range){first_frame + n, 3 * n});
    arena_add((struct frame_range){first_frame, n - 1});
    assert(alloc_pages(n) == pages + n);
}

/* The arena need not be real memory, since no manager of ours touches it. Only its records are. */
static void check_large_arena(void) {
    struct frame_range ram = {(size_t)16 * LARGE_BLOCK, LARGE_ARENA};
    struct arena_storage real = arena_storage_in_use();
    char *storage = KADDR(check_area.first << PGSHIFT);
    arena_use_storage(ram, storage, storage + ROUNDUP(arena_storage_size(LARGE_ARENA), PGSIZE));
    check_long_holes(ram);
    for (size_t n = 33; n < 2000 && !pmm_manager->block_size; n = 2 * n - 1)
        check_near_miss(ram.first, n);
    arena_use_storage(real.ram, real.storage, real.index);
}

static bool has_room_for_a_large_arena(void) {
    size_t bytes = arena_storage_size(LARGE_ARENA) + largest_index_size(LARGE_ARENA);
    return PPN(bytes) + 2 <= check_area.count;
}

static bool are_unchanged(const void *copies, const void *descriptors, size_t count) {
    return memcmp(copies, descriptors, count * sizeof(struct Page)) == 0;
}

/* The descriptors on both sides of the arena are left looking like free blocks. A manager that
 * reads past its bounds will merge with them. */
static void check_bounds(size_t inside) {
    enum { ALL = 64, BELOW = 16 };
    static struct Page before[ALL];
    size_t end = BELOW + inside;
    arena_start(pmm_manager, (struct frame_range){check_area.first, ALL});
    arena_add((struct frame_range){nbase, BELOW});
    arena_add((struct frame_range){nbase + end, ALL - end});
    struct Page *all = pages;
    memcpy(before, all, sizeof(before));

    arena_start(pmm_manager, (struct frame_range){nbase + BELOW, inside});
    pages[-1] = before[BELOW - 1];
    pages[inside] = before[end];
    arena_add((struct frame_range){nbase, inside});
    for (size_t i = 0; i < inside; i++)
        assert(alloc_page());
    for (size_t i = 0; i < inside; i++)
        free_page(pages + i);
    assert(nr_free_pages() == inside && !alloc_pages(inside + 1));
    assert(are_unchanged(before, all, BELOW));
    assert(are_unchanged(before + end, all + end, ALL - end));
}

/* Whatever the descriptors held before, the pages come out plain. */
static void check_used_descriptors(void) {
    enum { FRAMES = 7 };
    arena_start(pmm_manager, (struct frame_range){check_area.first, FRAMES});
    for (struct Page *page = pages; page < pages + FRAMES; page++)
        page->ref = 3;
    arena_add((struct frame_range){nbase, FRAMES});
    for (struct Page *page; (page = alloc_page());)
        assert(page->flags == 0 && page_ref(page) == 0);
}

void check_edges(void) {
    check_used_descriptors();
    check_bounds(32);
    check_bounds(33);
    if (has_room_for_a_large_arena())
        check_large_arena();
    else if (pmm_manager == manager_table[0].manager)
        cprintf("edges: there is too little RAM to try a large arena\n");
}
