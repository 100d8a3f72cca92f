/* The commands that allocate and free. */
#include "commands.h"

#include "arena.h"
#include "heap.h"
#include "kmalloc.h"
#include "stdio.h"
#include "string.h"

/* For each frame of a named block, its descriptor's `owner` points to the holding. */
static void set_owner(struct Page *base, size_t count, struct holding *holding) {
    for (size_t i = 0; i < count; i++)
        base[i].owner = holding;
}

static void report_failure(const struct holding *holding, const char *unit) {
    cprintf("%s: no room for %zu %s; %zu pages are free\n", holding->name, holding->size, unit,
            nr_free_pages());
}

void alloc_command(char **arguments) {
    struct holding *holding = new_holding(arguments[0], arguments[1]);
    if (!holding)
        return;
    holding->block = alloc_pages(holding->size);
    if (!holding->block) {
        report_failure(holding, "pages");
        return;
    }
    holding->kind = HOLDS_PAGES;
    holding->size = pmm_block_size(holding->size);
    set_owner(holding->block, holding->size, holding);
    cprintf("%s: %zu pages at frame %zu, address %p\n", holding->name, holding->size,
            page2ppn(holding->block), page2kva(holding->block));
}

void movable_command(char **arguments) {
    struct holding *holding = new_holding(arguments[0], arguments[1]);
    if (!holding)
        return;
    if (movable_alloc(&holding->movable, holding->size) != 0) {
        report_failure(holding, "pages and their tables");
        return;
    }
    holding->kind = HOLDS_MOVABLE;
    cprintf("%s: %zu movable pages at frame %zu, address %p\n", holding->name, holding->size,
            page2ppn(holding->movable.frames.from), holding->movable.address);
}

static void allocate_bytes(char **arguments, void *(*allocate)(size_t), enum holding_kind kind) {
    struct holding *holding = new_holding(arguments[0], arguments[1]);
    if (!holding)
        return;
    holding->object = allocate(holding->size);
    if (!holding->object) {
        report_failure(holding, "bytes");
        return;
    }
    holding->kind = kind;
    cprintf("%s: %zu bytes at address %p\n", holding->name, holding->size, holding->object);
}

void kmalloc_command(char **arguments) {
    allocate_bytes(arguments, kmalloc, HOLDS_OBJECT);
}

void malloc_command(char **arguments) {
    allocate_bytes(arguments, heap_alloc, HOLDS_HEAP_BLOCK);
}

static bool still_holds(const struct holding *holding, size_t offset) {
    const struct Page *page = holding->block + offset;
    return frame_ledger[page - pages] != FRAME_FREE && page->owner == holding;
}

static bool free_run(struct holding *holding, size_t offset, size_t count) {
    size_t frame;
    const char *objection = pmm_free_objection(holding->block + offset, count, &frame);
    if (objection) {
        cprintf("refused: frame %zu %s\n", frame, objection);
        return false;
    }
    set_owner(holding->block + offset, pmm_block_size(count), NULL);
    free_pages(holding->block + offset, count);
    return true;
}

static void free_part(struct holding *holding, char **numbers) {
    uint64_t offset, count;
    if (holding->kind != HOLDS_PAGES || !numbers[1]) {
        cprintf("usage: free ID OFFSET COUNT, for a block from alloc\n");
        return;
    }
    if (!number_argument(numbers[0], &offset) || !number_argument(numbers[1], &count))
        return;
    bool held = offset < holding->size && count <= holding->size - offset;
    for (size_t i = 0; held && i < count; i++)
        held = still_holds(holding, offset + i);
    if (!held)
        cprintf("refused: %s does not hold all of those pages\n", holding->name);
    if (!held || !free_run(holding, offset, count))
        return;
    for (size_t i = 0; i < holding->size; i++)
        if (still_holds(holding, i))
            return;
    holding->kind = UNUSED;
}

static void free_remaining_pages(struct holding *holding) {
    for (size_t start = 0, end; start < holding->size; start = end + 1) {
        for (end = start; end < holding->size && still_holds(holding, end);)
            end++;
        if (end > start)
            free_run(holding, start, end - start);
    }
}

void free_command(char **arguments) {
    struct holding *holding = holding_called(arguments[0]);
    if (!holding)
        return;
    if (arguments[1]) {
        free_part(holding, arguments + 1);
        return;
    }
    if (holding->kind == HOLDS_PAGES)
        free_remaining_pages(holding);
    else if (holding->kind == HOLDS_MOVABLE)
        movable_free(&holding->movable);
    else if (holding->kind == HOLDS_OBJECT)
        kfree(holding->object);
    else
        heap_free(holding->object);
    holding->kind = UNUSED;
}

void compact_command(char **arguments) {
    (void)arguments;
    if (pmm_manager->restartable)
        cprintf("moved %zu frames\n", movable_compact());
    else
        cprintf("%s is not restartable, so it cannot be compacted\n", pmm_manager->name);
}
