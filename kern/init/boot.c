/* The steps of the boot that need no particular manager. */
#include "boot.h"

#include "arena.h"
#include "board.h"
#include "harts.h"
#include "kernel_map.h"
#include "memmap.h"
#include "ram.h"
#include "sbi.h"
#include "stdio.h"
#include "string.h"
#include "trap.h"
#include "watchdog.h"

enum { LARGEST_TREE = 16 << 20 };

extern char text_start[], bss_start[], kernel_end[];

static void require_sound_tree(const char *fault) {
    if (fault)
        panic("corrupt device tree: %s", fault);
}

void machine_init(uintptr_t hart_id, uintptr_t tree_address) {
    memset(bss_start, 0, (size_t)(kernel_end - bss_start));
    sbi_init();
    trap_init();
    cprintf("pmmlab: booting on hart %lu, device tree at %#lx\n", hart_id, tree_address);
    require_sound_tree(board_init(KADDR(tree_address), LARGEST_TREE, hart_id));
}

static void describe_memory(memmap_reporter report) {
    /* Old firmware does not reserve itself, and nothing reserves the tree. */
    report(DRAM_BASE, KERNEL_LOAD_ADDRESS - DRAM_BASE, "firmware");
    report(KERNEL_LOAD_ADDRESS, (size_t)(kernel_end - text_start), "kernel");
    report(PADDR(board.tree.blob), board.tree.size, "device tree");
    require_sound_tree(board_describe_memory(report));
}

void boot_map_init(void) {
    if (!memmap_init(describe_memory))
        panic("too little RAM: the device tree describes no memory beyond the kernel");
}

void paging_init(void) {
    kernel_map_init(board_describe_unmappable);
    if (board.exit_address)
        kernel_map_at_boot(board.exit_address, sizeof(uint64_t), PTE_R | PTE_W);
    kernel_map_at_boot(PADDR(board.tree.blob), board.tree.size, PTE_R);
}

/* entry.S sends every hart but the first here. */
void hart_main(void) {
    trap_init();
    watchdog_start(NO_TIME_LIMIT, NULL, NULL);
    harts_join();
    watchdog_stop();
    harts_leave();
}

bool boot_flag(const char *name) {
    char value[4];
    return board_argument(name, value, sizeof(value)) && strcmp(value, "0") != 0;
}

/* ---- Seeing that a manager works ---- */

enum { CHECK_LIMIT_MS = 10000, HAND_OVER_LIMIT_MS = 3000, FRAMES_PER_EXTRA_MS = 128 };

void watch_the_hand_over(void) {
    watchdog_start(HAND_OVER_LIMIT_MS + arena_all_ram().count / FRAMES_PER_EXTRA_MS, NULL, NULL);
}

/* A buddy may rightly keep only the largest power of two, which is over half of its range. */
void check_pages_held(void) {
    size_t given = 0, largest = 0, held = nr_free_pages();
    for_each_free_range (range) {
        given += range.count;
        largest = MAX(largest, range.count);
    }
    if (held < largest / 2)
        panic("%s was given %zu pages, but holds only %zu; see its init_memmap and nr_free_pages",
              pmm_manager->name, given, held);
    if (held < given)
        cprintf("%s was given %zu pages, and holds %zu\n", pmm_manager->name, given, held);
}

void check_manager(const struct pmm_manager *manager) {
    if (!manager->check) {
        cprintf("check %s: skipped, it has no check() yet\n", manager->name);
        return;
    }
    watchdog_start(CHECK_LIMIT_MS, NULL, NULL);
    arena_start(manager, check_area);
    arena_add(check_area);
    pmm_run_check();
    cprintf("check %s: ok\n", manager->name);
}

void check_two_pages(void) {
    cprintf("memory management: %s\n", pmm_manager->name);
    size_t before = nr_free_pages();
    struct Page *first = alloc_page(), *second = alloc_page();
    if (!first || !second || first == second)
        panic("%s cannot hand out two different pages", pmm_manager->name);
    memset(KADDR((nbase + descriptor_index(first)) << PGSHIFT), 0, PGSIZE);
    free_page(first);
    free_page(second);
    assert(nr_free_pages() == before);

    if (pmm_manager->check) /* it has run by now, and a failure would have ended the boot */
        cprintf("check_alloc_page() succeeded!\n");
    else
        cprintf("%s has no check(), so this boot proves little; try make grade\n",
                pmm_manager->name);
    cprintf("satp virtual address: 0x%016lx\n", (uintptr_t)kernel_root);
    cprintf("satp physical address: 0x%016lx\n", PADDR(kernel_root));
    cprintf("free pages: %zu\n", nr_free_pages());
}
