/* Maps movable blocks, and moves their contents when memory is compacted. */
#include "movable.h"

#include "kernel_map.h"
#include "string.h"
#include "sv39_inside.h"

static pte_t *root;
static list_entry_t blocks = {&blocks, &blocks};
static struct spinlock blocks_lock;

/* A large block takes long to map or to move, and no handler may run in the middle of that. */
static intr_state_t lock_blocks(void) {
    intr_state_t interrupts = intr_save_for_long();
    spin_lock(&blocks_lock);
    if (!root)
        root = kernel_root;
    return interrupts;
}

static void unlock_blocks(intr_state_t interrupts) {
    spin_unlock(&blocks_lock);
    intr_restore_after_long(interrupts);
}

void movable_init(pte_t *page_table) {
    root = page_table;
    list_init(&blocks);
}

static struct movable *block_at(list_entry_t *entry) {
    return to_struct(entry, struct movable, link);
}

static uintptr_t page_va(const struct movable *block, size_t i) {
    return (uintptr_t)block->address + i * PGSIZE;
}

static int map(uintptr_t va, const struct Page *page) {
    return sv39_map_under_lock(root, va, page2pa(page), PTE_R | PTE_W | PTE_A | PTE_D, PAGE_LEVEL);
}

/* First fit in virtual space, with an unmapped page after every block. */
static bool link_at_free_address(struct movable *block, size_t n) {
    uintptr_t va = MAPPING_AREA_BASE;
    list_entry_t *next = blocks.next;
    for (; next != &blocks && PPN(page_va(block_at(next), 0) - va) <= n; next = next->next)
        va = page_va(block_at(next), block_at(next)->frames.count + 1);
    if (PPN(MAPPING_AREA_BASE + level_size(GIGAPAGE_LEVEL) - va) <= n)
        return false;
    block->address = (void *)va;
    list_add_before(next, &block->link);
    return true;
}

static void remove_block(struct movable *block) {
    for (size_t i = 0; i < block->frames.count; i++)
        page_remove(root, page_va(block, i));
    free_pages(block->frames.from, block->frames.count);
    list_del(&block->link);
}

static int add_block(struct movable *block, size_t n) {
    if (!link_at_free_address(block, n))
        return -E_NO_MEM;
    block->frames =
        (struct relocation){.from = alloc_under_lock(alloc_movable_pages, n), .count = n};
    if (!block->frames.from) {
        list_del(&block->link);
        return -E_NO_MEM;
    }
    for (size_t i = 0; i < n; i++) {
        int error = map(page_va(block, i), block->frames.from + i);
        if (error) {
            remove_block(block);
            return error;
        }
    }
    return 0;
}

int movable_alloc(struct movable *block, size_t n) {
    int error;
    do {
        intr_state_t interrupts = lock_blocks();
        error = add_block(block, n);
        unlock_blocks(interrupts);
    } while (error == -E_NO_MEM && n > 0 && pmm_reclaim(n));
    return error;
}

void movable_free(struct movable *block) {
    intr_state_t interrupts = lock_blocks();
    remove_block(block);
    unlock_blocks(interrupts);
}

static void swap_contents(uint64_t *a, uint64_t *b) {
    for (size_t i = 0; i < PGSIZE / sizeof(*a); i++) {
        uint64_t word = a[i];
        a[i] = b[i];
        b[i] = word;
    }
}

/* While contents move, a frame's `key` is the virtual address of the page in it, or 0. The
 * destination may still hold a page that has yet to move; the two then change places. Mapping over
 * an existing entry needs no new table, so it cannot fail. */
static void move_page(uintptr_t va, struct Page *to) {
    struct Page *from = pa2page(pte_address(*get_pte(root, va, false)));
    if (from == to)
        return;
    uintptr_t displaced = to->key;
    if (displaced) {
        swap_contents(page2kva(from), page2kva(to));
        map(displaced, from);
    } else {
        memcpy(page2kva(to), page2kva(from), PGSIZE);
    }
    map(va, to);
    from->key = displaced;
    to->key = va;
}

#define for_each_page(block, i)                                                                    \
    for (struct movable *block = block_at(blocks.next); &block->link != &blocks;                   \
         block = block_at(block->link.next))                                                       \
        for (size_t i = 0; i < block->frames.count; i++)

size_t movable_compact(void) {
    intr_state_t interrupts = lock_blocks();
    list_entry_t plan;
    list_init(&plan);
    list_for_each (entry, &blocks)
        list_add_before(&plan, &block_at(entry)->frames.link);
    size_t moved = compact_frames(&plan);

    for_each_page (block, i)
        block->frames.to[i].key = 0;
    for_each_page (block, i)
        block->frames.from[i].key = page_va(block, i);
    for_each_page (block, i)
        move_page(page_va(block, i), block->frames.to + i);
    list_for_each (entry, &blocks)
        block_at(entry)->frames.from = block_at(entry)->frames.to;
    arena_restart(); /* the keys have overwritten the links of frames that are now free */
    unlock_blocks(interrupts);
    return moved;
}
