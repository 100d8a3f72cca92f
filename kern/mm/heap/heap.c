/*
 * The heap takes chunks of pages and cuts them into blocks, each with a one-word header:
 *
 *     chunk   | page count | block | block | ... | fence |
 *     in use  | header | payload ...                     |
 *     hole    | header | prev | next | ...        | size |
 *
 * The header holds the block's size and three flags. Holes are linked in address order through
 * their own payload, and end with their size, so that the block after a hole can find its start.
 * A chunk that has become one hole goes back to the page manager.
 */
#include "heap.h"

#include "arena.h"
#include "stdio.h"
#include "sync.h"
#include "util.h"

struct block {
    size_t header;
    list_entry_t link; /* in a hole only */
};

enum { IN_USE = 1, AFTER_HOLE = 2, FIRST_IN_CHUNK = 4, FLAGS = 7 };
enum { WORD = sizeof(size_t), SMALLEST_BLOCK = sizeof(struct block) + WORD };
enum { CHUNK_OVERHEAD = 2 * WORD, USUAL_CHUNK_PAGES = 4 };

static list_entry_t free_list;
static enum heap_policy policy;
static struct spinlock lock;

/* It follows the policy, gives empty chunks back, and refuses a double free. The boot's check holds
 * a heap to these only if it defines this. */
const bool heap_keeps_every_promise = true;

void heap_init(enum heap_policy new_policy) {
    list_init(&free_list);
    policy = new_policy;
    lock = (struct spinlock){0};
}

static size_t size_of(const struct block *block) {
    return block->header & ~(size_t)FLAGS;
}

static struct block *block_at(void *address, ptrdiff_t offset) {
    return (struct block *)((char *)address + offset);
}

static struct block *next_block(struct block *block) {
    return block_at(block, (ptrdiff_t)size_of(block));
}

static size_t *word_before(void *address) {
    return (size_t *)address - 1;
}

static void make_hole(struct block *hole, size_t size, size_t first_flag) {
    hole->header = size | first_flag;
    *word_before(next_block(hole)) = size;
    next_block(hole)->header |= AFTER_HOLE;
}

static void link_in_address_order(struct block *hole) {
    list_entry_t *successor = free_list.next;
    while (successor != &free_list && successor < &hole->link)
        successor = successor->next;
    list_add_before(successor, &hole->link);
}

static struct block *find_hole(size_t size) {
    struct block *best = NULL;
    list_for_each (entry, &free_list) {
        struct block *hole = to_struct(entry, struct block, link);
        if (size_of(hole) >= size && (!best || size_of(hole) < size_of(best)))
            best = hole;
        if (best && (policy == HEAP_FIRST_FIT || size_of(best) == size))
            break;
    }
    return best;
}

static struct block *grow(size_t size) {
    size_t needed = (size + CHUNK_OVERHEAD + PGSIZE - 1) / PGSIZE;
    size_t count = MAX(needed, USUAL_CHUNK_PAGES);
    struct Page *first_page = alloc_pages(count);
    if (!first_page && count > needed)
        first_page = alloc_pages(count = needed);
    if (!first_page)
        return NULL;
    count = pmm_block_size(count); /* use what a buddy rounded up, too */
    struct block *hole = block_at(page2kva(first_page), WORD);
    size_t hole_size = count * PGSIZE - CHUNK_OVERHEAD;
    *word_before(hole) = count;
    block_at(hole, (ptrdiff_t)hole_size)->header = IN_USE; /* the fence: size 0, never merged */
    make_hole(hole, hole_size, FIRST_IN_CHUNK);
    link_in_address_order(hole);
    return hole;
}

/* A remainder too small to be a hole stays with the block. */
static void split(struct block *hole, size_t size) {
    size_t left = size_of(hole) - size;
    list_entry_t *place = hole->link.prev;
    list_del(&hole->link);
    if (left >= SMALLEST_BLOCK) {
        hole->header -= left;
        make_hole(next_block(hole), left, 0);
        list_add_after(place, &next_block(hole)->link);
    } else {
        next_block(hole)->header &= ~(size_t)AFTER_HOLE;
    }
    hole->header |= IN_USE;
}

void *heap_alloc(size_t size) {
    if (size == 0 || size > SIZE_MAX / 2)
        return NULL;
    size = MAX(ROUNDUP(size, WORD) + WORD, SMALLEST_BLOCK);
    intr_state_t interrupts = spin_lock_intr_save(&lock);
    struct block *block = find_hole(size);
    if (!block)
        block = grow(size);
    if (block)
        split(block, size);
    spin_unlock_intr_restore(&lock, interrupts);
    return block ? &block->link : NULL;
}

/* Returns the merged hole, which is on the free list. */
static struct block *merge(struct block *block) {
    struct block *above = next_block(block), *hole = block;
    size_t size = size_of(block);
    block->header &= ~(size_t)IN_USE; /* so that a second free is noticed even after merging */
    if (block->header & AFTER_HOLE) {
        hole = block_at(block, -(ptrdiff_t)*word_before(block));
        size += size_of(hole);
    } else {
        link_in_address_order(block);
    }
    if (!(above->header & IN_USE)) {
        size += size_of(above);
        list_del(&above->link);
    }
    make_hole(hole, size, hole->header & FIRST_IN_CHUNK);
    return hole;
}

void heap_free(void *pointer) {
    if (!pointer)
        return;
    size_t frame = PPN((uintptr_t)pointer - WORD - va_pa_offset);
    if (frame < nbase || frame >= npage || (uintptr_t)pointer % WORD)
        panic("heap_free: %p is a foreign pointer", pointer);
    struct block *block = to_struct(pointer, struct block, link);
    intr_state_t interrupts = spin_lock_intr_save(&lock);
    if (!(block->header & IN_USE) || size_of(block) < SMALLEST_BLOCK)
        panic("heap_free: %p is not in use (double free?)", pointer);
    struct block *hole = merge(block);
    if ((hole->header & FIRST_IN_CHUNK) && size_of(next_block(hole)) == 0) {
        list_del(&hole->link);
        free_pages(pa2page((uintptr_t)hole - va_pa_offset), *word_before(hole));
    }
    spin_unlock_intr_restore(&lock, interrupts);
}

void heap_print(void) {
    if (list_empty(&free_list))
        cprintf("the heap has no holes\n");
    list_for_each (entry, &free_list) {
        const struct block *hole = to_struct(entry, struct block, link);
        cprintf("hole at %p: %zu bytes\n", (const void *)hole, size_of(hole));
    }
}
