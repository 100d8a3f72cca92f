/* The monitor's part for a student's file. That kernel has no guards, so the ledger is kept here.
 */
#include "commands.h"

#include "byte_allocator.h"
#include "descriptors.h"
#include "guards.h"
#include "ram.h"
#include "stdio.h"
#include "submission.h"

static bool is_a_heap(void) {
    return pmmlab_exports[HEAP_ALLOC];
}

/* `pages` starts where RAM does, as in ucore. */
void start_allocators(const struct pmm_manager *manager, struct frame_range frames) {
    if (frames.count) {
        arena_start(manager, arena_all_ram());
        arena_add(frames);
    } else {
        ram_hand_over(manager);
    }
    byte_allocator_numbered(0)->init();
    if (heap_has_own_pages)
        cprintf("Its heap takes pages from its own manager, so map cannot tell which are free.\n");
}

/* Under a heap, our page source keeps the ledger, or else nobody can. */
struct Page *guarded_alloc(size_t n) {
    struct Page *base = n ? alloc_pages(n) : NULL;
    if (!base || is_a_heap())
        return base;
    struct frame_range block = {descriptor_index(base), pmm_block_size(n)};
    size_t end = ledger_covers(block.first) ? ledger_end_of_free(block) : block.first;
    if (block.count == 0 || end - block.first < block.count)
        panic("%s handed out frame %zu, which is not free", pmm_manager->name, nbase + end);
    ledger_add_block(block.first, n, block.count);
    return base;
}

void guarded_free(struct Page *base, size_t n) {
    free_pages(base, n);
    if (!is_a_heap())
        ledger_cut_out((struct frame_range){descriptor_index(base), pmm_block_size(n)});
}

/* The monitor has seen to it that the pages are the user's. */
const char *guarded_objection(const struct Page *base, size_t n, size_t *frame) {
    *frame = nbase + descriptor_index(base);
    if (n == 0)
        return "is freed with an impossible size";
    if (pmm_manager->block_size && pmm_block_size(n) != frames_of_block(descriptor_index(base)))
        return "does not start a whole block of that size";
    return NULL;
}

static void release_object(struct holding *holding) {
    submitted_free(holding->object, holding->size);
}

static void kmalloc_command(char **arguments) {
    if (is_a_heap())
        allocate_bytes(arguments, byte_allocator_numbered(0)->alloc, release_object);
    else
        cprintf("This file was taken as a page manager. For its heap, add POLICY=heap.\n");
}

static void run_check(void *manager) {
    run_own_check(manager);
}

static void check_command(char **arguments) {
    (void)arguments;
    const struct pmm_manager *manager = pmm_manager;
    const char *failure = catch_panic(run_check, (void *)manager);
    if (failure)
        cprintf("caught: %s\n", failure);
    restart_memory(manager);
}

const struct command_row kernels_commands[] = {
    {"kmalloc", "ID BYTES", 2, 2, kmalloc_command, REPEATED, "allocate from the file's heap"},
    {"malloc", "ID BYTES", 2, 2, kmalloc_command, REPEATED, "the same as kmalloc"},
    {"check", "", 0, 0, check_command, NOT_REPEATED, "run the file's own check, then start afresh"},
    {0},
};
