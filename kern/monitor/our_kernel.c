/* The commands that need this tree's managers, heaps and checks. */
#include "commands.h"

#include "boot.h"
#include "checks.h"
#include "heap.h"
#include "kernel_map.h"
#include "kmalloc.h"
#include "managers.h"
#include "ram.h"
#include "stdio.h"
#include "words.h"

static bool has_other_flags; /* than the boot gave SLUB */
static enum heap_policy heap_policy;

void start_allocators(const struct pmm_manager *manager, struct frame_range frames) {
    pmm_set_reclaimer(NULL); /* whatever it knew of memory is gone */
    if (frames.count) {
        arena_start(manager, frames);
        arena_add(frames);
    } else {
        ram_hand_over(manager);
    }
    kmalloc_init(heap_flags() ^ (has_other_flags ? SLAB_DEBUG : 0));
    heap_init(heap_policy);
}

struct Page *guarded_alloc(size_t n) {
    return alloc_pages(n);
}

void guarded_free(struct Page *base, size_t n) {
    free_pages(base, n);
}

const char *guarded_objection(const struct Page *base, size_t n, size_t *frame) {
    return pmm_free_objection(base, n, frame);
}

struct descriptor_fields fields_of_descriptor(struct Page *page) {
    return (struct descriptor_fields){page->flags, page->property, page->ref, &page->page_link};
}

static void pmm_command(char **arguments) {
    const struct manager_entry *wanted = arguments[0] ? find_manager(arguments[0]) : NULL;
    if (wanted) {
        restart_memory(wanted->manager);
        return;
    }
    if (arguments[0])
        cprintf("unknown manager '%s'; these are the managers:\n", arguments[0]);
    for_each_manager (entry)
        cprintf("%c %-16s %s\n", entry->manager->name == pmm_manager->name ? '*' : ' ', entry->name,
                entry->summary);
}

static void run_every_check(void *manager) {
    run_all_checks(manager);
}

/* Even a check that fails leaves another manager in charge, on another arena. */
static void check_command(char **arguments) {
    (void)arguments;
    const struct pmm_manager *manager = pmm_manager;
    kernel_map_forget();
    const char *failure = catch_panic(run_every_check, (void *)manager);
    if (failure)
        cprintf("caught: %s\n", failure);
    restart_memory(manager);
}

/* 0 for the first word and 1 for the second; otherwise a message and -1. */
static int choice(const char *word, const char *first, const char *second) {
    if (names_match(word, first) || names_match(word, second))
        return names_match(word, second);
    cprintf("'%s' is neither %s nor %s\n", word, first, second);
    return -1;
}

static void slubdebug_command(char **arguments) {
    int on = choice(arguments[0], "off", "on");
    if (on < 0)
        return;
    has_other_flags = on != (heap_flags() == SLAB_DEBUG);
    restart_memory(pmm_manager);
}

static void release_heap_block(struct holding *holding) {
    heap_free(holding->object);
}

static void heap_command(char **arguments) {
    if (!arguments[0]) {
        show_list_heap(release_heap_block);
        return;
    }
    int best = choice(arguments[0], "first_fit", "best_fit");
    if (best < 0)
        return;
    heap_policy = best ? HEAP_BEST_FIT : HEAP_FIRST_FIT;
    restart_memory(pmm_manager);
}

static void release_object(struct holding *holding) {
    kfree(holding->object);
}

static void kmalloc_command(char **arguments) {
    allocate_bytes(arguments, kmalloc, release_object);
}

static void slab_command(char **arguments) {
    (void)arguments;
    show_slabs(release_object);
}

static void slabinfo_command(char **arguments) {
    (void)arguments;
    slabinfo();
}

static void malloc_command(char **arguments) {
    allocate_bytes(arguments, heap_alloc, release_heap_block);
}

static void release_movable(struct holding *holding) {
    movable_free(&holding->movable);
}

static void movable_command(char **arguments) {
    struct holding *holding = new_holding(arguments[0], arguments[1]);
    if (!holding)
        return;
    if (movable_alloc(&holding->movable, holding->size) != 0) {
        report_no_room(holding, "pages and their tables");
        return;
    }
    holding->release = release_movable;
    cprintf("%s: %zu movable pages at frame %zu, address %p\n", holding->name, holding->size,
            page2ppn(holding->movable.frames.from) - frame_zero, holding->movable.address);
}

static void compact_command(char **arguments) {
    (void)arguments;
    if (pmm_manager->restartable)
        cprintf("moved %zu frames\n", movable_compact());
    else
        cprintf("%s is not restartable, so it cannot be compacted\n", pmm_manager->name);
}

static bool own_address_argument(const char *word, uint64_t *va) {
    if (!address_argument(word, va))
        return false;
    if (*va >= DIRECT_MAP_BASE)
        cprintf("refused: the upper half of the address space is the kernel's\n");
    *va = ROUNDDOWN(*va, PGSIZE);
    return *va < DIRECT_MAP_BASE;
}

static void vmap_command(char **arguments) {
    const char *mode = arguments[1] ? arguments[1] : "rw";
    unsigned extra = names_match(mode, "rw") ? PTE_W : names_match(mode, "rx") ? PTE_X : 0;
    uint64_t va;
    if (!extra && !names_match(mode, "r")) {
        cprintf("'%s' is not r, rw or rx\n", mode);
        return;
    }
    if (!own_address_argument(arguments[0], &va))
        return;
    struct Page *page = alloc_page();
    if (page && page_insert(kernel_root, page, va, PTE_R | extra) == 0) {
        cprintf("%#lx is mapped to frame %zu\n", va, page2ppn(page) - frame_zero);
        return;
    }
    if (page)
        free_page(page);
    cprintf("no room for the page and its tables\n");
}

static void vunmap_command(char **arguments) {
    uint64_t va;
    uintptr_t pa;
    if (!own_address_argument(arguments[0], &va))
        return;
    if (translate(kernel_root, va, &pa))
        page_remove(kernel_root, va);
    else
        cprintf("%#lx is not mapped\n", va);
}

const struct command_row kernels_commands[] = {
    {"pmm", "[NAME]", 0, 1, pmm_command, NOT_REPEATED, "list the managers, or start one afresh"},
    {"kmalloc", "ID BYTES", 2, 2, kmalloc_command, REPEATED, "allocate from SLUB"},
    {"slab", "", 0, 0, slab_command, NOT_REPEATED, "draw the slabs that hold your objects"},
    {"slabinfo", "", 0, 0, slabinfo_command, NOT_REPEATED, "list SLUB's caches, as Linux does"},
    {"slubdebug", "on|off", 1, 1, slubdebug_command, NOT_REPEATED,
     "start afresh with red zones and poison"},
    {"malloc", "ID BYTES", 2, 2, malloc_command, REPEATED, "allocate from the list heap"},
    {"heap", "[first_fit|best_fit]", 0, 1, heap_command, NOT_REPEATED,
     "list its blocks, or start afresh"},
    {"vmap", "ADDRESS [r|rw|rx]", 1, 2, vmap_command, REPEATED, "map a new page in the lower half"},
    {"vunmap", "ADDRESS", 1, 1, vunmap_command, REPEATED, "unmap it"},
    {"movable", "ID PAGES", 2, 2, movable_command, REPEATED,
     "allocate a block that compaction may move"},
    {"compact", "", 0, 0, compact_command, REPEATED, "move the movable blocks together"},
    {"megapages", "", 0, 0, megapages_command, NOT_REPEATED,
     "see how many each buddy keeps, then start afresh"},
    {"check", "", 0, 0, check_command, NOT_REPEATED,
     "run every check (all harts too), then start afresh"},
    {0},
};
