/*
 * The heap takes chunks of pages, and cuts them into blocks. A block that is free is a hole.
 *
 *     chunk   | page count | block | block | ... | fence |
 *     in use  | header | payload ...                     |
 *     hole    | header | prev | next | ...      | footer |
 *
 * A header is one word: the block's size, header included. That is a multiple of 8, so its three
 * low bits are free for flags. The holes are on one list, in address order.
 *
 * A freed block merges with the holes on both sides. The block above starts where this one ends. To
 * find a hole below, it reads the word before its own header: that hole's footer, which repeats the
 * size. The fence is a header of size 0 that is always in use, so nothing merges past a chunk's
 * end.
 */
#include "heap.h"

#include "heap_view.h"
#include "owners.h"
#include "stdio.h"
#include "util.h"

struct block {
    uint64_t header;
    list_entry_t link; /* in a hole; in a block that is in use, the payload starts here */
};

enum {
    IN_USE = 1,
    AFTER_HOLE = 2,     /* so the word before the header is a footer */
    FIRST_IN_CHUNK = 4, /* so that word is the chunk's page count */
    FLAGS = IN_USE | AFTER_HOLE | FIRST_IN_CHUNK,
};

enum { WORD = sizeof(uint64_t), SMALLEST_BLOCK = 4 * WORD /* header, prev, next and footer */ };
enum { CHUNK_OVERHEAD = 2 * WORD, USUAL_CHUNK_PAGES = 4 };

static list_entry_t free_list;
static enum heap_policy policy;
static struct spinlock lock;

void heap_init(enum heap_policy new_policy) {
    static size_t arena;
    if (arena_is_new(&arena))
        list_init(&free_list);
    policy = new_policy;
}

static size_t size_of(const struct block *block) {
    return block->header & ~(size_t)FLAGS;
}

static void set_size(struct block *block, size_t size) {
    block->header = size | (block->header & FLAGS);
}

static uint64_t *word_before(struct block *block) {
    return (uint64_t *)block - 1;
}

static struct block *block_above(struct block *block) {
    return (struct block *)((char *)block + size_of(block));
}

/* Only for a block that is AFTER_HOLE. */
static struct block *hole_below(struct block *block) {
    size_t footer = *word_before(block);
    return (struct block *)((char *)block - footer);
}

/* Lets the block above a hole find it. */
static void write_footer(struct block *hole) {
    struct block *above = block_above(hole);
    *word_before(above) = size_of(hole);
    above->header |= AFTER_HOLE;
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

static size_t pages_for(size_t size) {
    return (size + CHUNK_OVERHEAD + PGSIZE - 1) / PGSIZE;
}

/* Takes a new chunk, and returns the one hole in it; or NULL. */
static struct block *grow(size_t size) {
    size_t needed = pages_for(size);
    size_t count = MAX(needed, USUAL_CHUNK_PAGES);
    struct Page *first_page = alloc_pages_for(OWNER_LIST_HEAP, count);
    if (!first_page && count > needed) { /* memory is short */
        count = needed;
        first_page = alloc_pages_for(OWNER_LIST_HEAP, count);
    }
    if (!first_page)
        return NULL;
    count = pmm_block_size(count); /* use what a buddy rounded up, too */

    uint64_t *page_count = page2kva(first_page);
    *page_count = count;
    struct block *hole = (struct block *)(page_count + 1);
    hole->header = (count * PGSIZE - CHUNK_OVERHEAD) | FIRST_IN_CHUNK;
    struct block *fence = block_above(hole);
    fence->header = IN_USE;
    write_footer(hole);
    link_in_address_order(hole);
    return hole;
}

/* Turns the start of a hole into a block in use. The rest takes the hole's place on the list,
 * unless it is too small to be a hole: then it stays with the block. */
static void split(struct block *hole, size_t size) {
    size_t left = size_of(hole) - size;
    list_entry_t *place = hole->link.prev;
    list_del(&hole->link);
    if (left >= SMALLEST_BLOCK) {
        set_size(hole, size);
        struct block *rest = block_above(hole);
        rest->header = left;
        write_footer(rest);
        list_add_after(place, &rest->link);
    } else {
        block_above(hole)->header &= ~(size_t)AFTER_HOLE;
    }
    hole->header |= IN_USE;
}

void *heap_alloc(size_t size) {
    if (size == 0 || size > SIZE_MAX / 2)
        return NULL;
    size = MAX(ROUNDUP(size, WORD) + WORD, SMALLEST_BLOCK); /* with its header */
    struct block *block;
    do {
        intr_state_t interrupts = spin_lock_intr_save(&lock);
        block = find_hole(size);
        if (!block)
            block = grow(size);
        if (block)
            split(block, size);
        spin_unlock_intr_restore(&lock, interrupts);
    } while (!block && pmm_reclaim(pages_for(size)));
    return block ? (char *)block + WORD : NULL;
}

/* Returns the merged hole, which is on the free list. */
static struct block *merge(struct block *block) {
    struct block *above = block_above(block), *hole = block;
    block->header &= ~(size_t)IN_USE;
    if (block->header & AFTER_HOLE) {
        hole = hole_below(block); /* which is on the list already */
        set_size(hole, size_of(hole) + size_of(block));
    } else {
        link_in_address_order(block);
    }
    if (!(above->header & IN_USE)) {
        set_size(hole, size_of(hole) + size_of(above));
        list_del(&above->link);
    }
    write_footer(hole);
    return hole;
}

static void give_back_if_chunk_is_empty(struct block *hole) {
    bool reaches_the_fence = size_of(block_above(hole)) == 0;
    if (!(hole->header & FIRST_IN_CHUNK) || !reaches_the_fence)
        return;
    uint64_t *page_count = word_before(hole);
    if (!covers_a_mapped_frame(page_count, *page_count * PGSIZE)) {
        list_del(&hole->link);
        free_pages_of(OWNER_LIST_HEAP, pa2page(PADDR(page_count)), *page_count);
    }
}

/* Why this pointer may not be freed, or NULL. The word before it proves nothing, because a user's
 * data can look like a header. So we walk to it from the start of its chunk. */
static const char *objection_to(const char *pointer) {
    char *chunk = block_of(OWNER_LIST_HEAP, pointer);
    if (!chunk)
        return FOREIGN_POINTER;
    struct block *block = (struct block *)(chunk + WORD);
    while (size_of(block) > 0 && (char *)block_above(block) <= pointer)
        block = block_above(block);
    if (!(block->header & IN_USE))
        return DOUBLE_FREE;
    if (pointer != (char *)block + WORD)
        return FOREIGN_POINTER;
    return covers_a_mapped_frame(pointer, size_of(block) - WORD) ? STILL_MAPPED : NULL;
}

void heap_free(void *pointer) {
    if (!pointer)
        return;
    intr_state_t interrupts = spin_lock_intr_save(&lock);
    const char *objection = objection_to(pointer);
    if (!objection)
        give_back_if_chunk_is_empty(merge((struct block *)((char *)pointer - WORD)));
    spin_unlock_intr_restore(&lock, interrupts);
    if (objection)
        refuse_pointer("heap_free", pointer, objection);
}

void heap_print(void) {
    if (list_empty(&free_list))
        cprintf("the heap has no holes\n");
    list_for_each (entry, &free_list) {
        const struct block *hole = to_struct(entry, struct block, link);
        cprintf("hole at %p: %zu bytes\n", (const void *)hole, size_of(hole));
    }
}

void heap_describe(void *chunk, struct heap_view *view) {
    struct block *block = (struct block *)((char *)chunk + WORD);
    for (; size_of(block) > 0; block = block_above(block))
        view->see_block(view, (size_t)((char *)block - (char *)chunk), size_of(block),
                        block->header & IN_USE);
}

/* You may put a heap.c of your own in this one's place. With this line, the boot also checks that
 * it follows the policy, gives empty chunks back, and refuses a double free. */
const bool heap_keeps_every_promise = true;
