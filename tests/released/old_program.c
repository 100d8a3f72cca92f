/* A program written against the headers of commit 6978de9. Do not bring it up to date. */
#include "arena.h"
#include "heap.h"
#include "kmalloc.h"
#include "movable.h"
#include "stdio.h"
#include "string.h"
#include "sync.h"

enum { FRAMES = 64 };

static struct spinlock lock;

static void use_bytes(void) {
    kmalloc_init(0);
    heap_init(HEAP_BEST_FIT);
    struct kmem_cache *cache = kmem_cache_create("old", 48, 16, 0);
    void *objects[] = {kmem_cache_alloc(cache), kzalloc(100), heap_alloc(100)};
    assert(objects[0] && objects[1] && objects[2]);
    kmem_cache_free(cache, objects[0]);
    kfree(objects[1]);
    heap_free(objects[2]);
    assert(kmem_cache_destroy(cache));
    kmem_shrink_all();
}

static void use_mappings(void) {
    struct Page *table = alloc_page(), *page = alloc_page();
    pte_t *root = memset(page2kva(table), 0, PGSIZE);
    uintptr_t pa;
    assert(page_insert(root, page, PGSIZE, PTE_R | PTE_W) == 0 && page_ref(page) == 1);
    assert(translate(root, PGSIZE + 8, &pa) && pa == page2pa(page) + 8);
    assert(pte_is_leaf(*get_pte(root, PGSIZE, false)));
    page_remove(root, PGSIZE);
    struct movable block;
    movable_init(root);
    assert(movable_alloc(&block, 3) == 0);
    movable_free(&block);
    free_page(table);
}

void old_program(void) {
    struct frame_range range = {check_area.first, FRAMES};
    arena_start(pmm_manager, range);
    arena_add(range);
    intr_state_t interrupts = spin_lock_intr_save(&lock);
    use_bytes();
    use_mappings();
    spin_unlock_intr_restore(&lock, interrupts);
    cprintf("the old program ends with %zu of %d pages free\n", nr_free_pages(), FRAMES);
}
