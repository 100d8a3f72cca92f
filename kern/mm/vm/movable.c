/* Maps movable blocks, and moves their contents when memory is compacted. */
#include "movable.h"

#include "kernel_map.h"
#include "string.h"
#include "sv39_inside.h"

static pte_t *root;
static list_entry_t blocks;

/* A large block takes long to map or to move, and no handler may run in the middle of that. */
static intr_state_t lock_blocks(void) {
    static size_t arena;
    intr_state_t interrupts = intr_save_for_long();
    lock_tables();
    if (arena_is_new(&arena)) {
        root = kernel_root;
        list_init(&blocks);
    }
    return interrupts;
}

static void unlock_blocks(intr_state_t interrupts) {
    unlock_tables(0);
    intr_restore_after_long(interrupts);
}

void movable_init(pte_t *page_table) {
    intr_state_t interrupts = lock_blocks();
    bool is_refused = page_table != root && !list_empty(&blocks);
    if (!is_refused)
        root = page_table;
    unlock_blocks(interrupts);
    if (is_refused)
        panic("movable_init: there are blocks in another page table");
}

static struct movable *block_at(list_entry_t *entry) {
    return to_struct(entry, struct movable, link);
}

/* It asks the list, because the fields of a block that is not allocated may hold anything. */
static bool is_allocated(const struct movable *block) {
    list_for_each (entry, &blocks)
        if (entry == &block->link)
            return true;
    return false;
}

static uintptr_t page_va(const struct movable *block, size_t i) {
    return (uintptr_t)block->address + i * PGSIZE;
}

static pte_t *entry_for(uintptr_t va) {
    return sv39_walk(root, va, PAGE_LEVEL).entry;
}

/* The table must be there already. NULL unmaps. */
static void map(uintptr_t va, const struct Page *page) {
    write_entry(entry_for(va), page ? sv39_entry(page2pa(page), PTE_R | PTE_W | PTE_A | PTE_D) : 0);
    tlb_flush_page(va);
}

/* First fit in virtual space, with an unmapped page after every block. Others may have mapped pages
 * in this area too. */
static bool link_at_free_address(struct movable *block, size_t n) {
    uintptr_t va = MAPPING_AREA_BASE, end = MAPPING_AREA_BASE + level_size(GIGAPAGE_LEVEL);
    list_entry_t *next = blocks.next;
    for (size_t unused = 0; unused <= n;) {
        uintptr_t page = va + unused * PGSIZE;
        if (va >= end || PPN(end - va) <= n)
            return false;
        if (next != &blocks && page == page_va(block_at(next), 0)) {
            va = page_va(block_at(next), block_at(next)->frames.count + 1);
            next = next->next;
            unused = 0;
        } else if (*entry_for(page)) {
            va = page + PGSIZE;
            unused = 0;
        } else {
            unused++;
        }
    }
    block->address = (void *)va;
    list_add_before(next, &block->link);
    return true;
}

/* Detailed, so that the page tables can tell at once whose any frame is. */
static void claim_frames(struct movable *block) {
    claim_for(OWNER_MOVABLE, block->frames.from);
    spin_lock(&pmm_lock);
    ledger_detail(index_of_page(block->frames.from));
    spin_unlock(&pmm_lock);
}

static void remove_block(struct movable *block, size_t mapped_pages) {
    for (size_t i = 0; i < mapped_pages; i++) {
        map(page_va(block, i), NULL);
        sv39_prune(root, page_va(block, i));
    }
    free_pages_of(OWNER_MOVABLE, block->frames.from, block->frames.count);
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
    claim_frames(block);
    for (size_t i = 0; i < n; i++) {
        int error = sv39_add_tables(root, page_va(block, i), PAGE_LEVEL);
        if (error) {
            remove_block(block, i);
            return error;
        }
        map(page_va(block, i), block->frames.from + i);
    }
    return 0;
}

int movable_alloc(struct movable *block, size_t n) {
    int error;
    do {
        intr_state_t interrupts = lock_blocks();
        error = is_allocated(block) ? -E_INVAL : add_block(block, n);
        unlock_blocks(interrupts);
    } while (error == -E_NO_MEM && n > 0 && pmm_reclaim(n));
    return error;
}

void movable_free(struct movable *block) {
    intr_state_t interrupts = lock_blocks();
    bool is_refused = !is_allocated(block);
    if (!is_refused)
        remove_block(block, block->frames.count);
    unlock_blocks(interrupts);
    if (is_refused)
        panic("movable_free: the movable block at %p is not allocated (double free?)",
              block->address);
}

static void swap_contents(uint64_t *a, uint64_t *b) {
    for (size_t i = 0; i < PGSIZE / sizeof(*a); i++) {
        uint64_t word = a[i];
        a[i] = b[i];
        b[i] = word;
    }
}

/* While contents move, a frame's `key` is the virtual address of the page in it, or 0. The
 * destination may still hold a page that has yet to move; the two then change places. */
static void move_page(uintptr_t va, struct Page *to) {
    struct Page *from = pa2page(pte_address(*entry_for(va)));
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
    if (other_harts_are_running())
        panic("movable_compact: another hart is running, and could write to a page as it moves");
    if (!pmm_manager->restartable)
        panic("movable_compact: %s is not restartable", pmm_manager->name);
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
    list_for_each (entry, &blocks) {
        block_at(entry)->frames.from = block_at(entry)->frames.to;
        claim_frames(block_at(entry));
    }
    arena_restart(); /* the keys have overwritten the links of frames that are now free */
    unlock_blocks(interrupts);
    return moved;
}
