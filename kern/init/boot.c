/* From the device tree to a running manager. */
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
#include "words.h"

enum { LARGEST_TREE = 16 << 20 };

extern char text_start[], bss_start[], kernel_end[];

static uint64_t number_argument(const char *name) {
    char text[24];
    uint64_t value;
    return board_argument(name, text, sizeof(text)) && parse_number(text, &value) ? value : 0;
}

bool boot_flag(const char *name) {
    return number_argument(name) != 0;
}

struct mailbox *boot_mailbox(void) {
    return boot_flag("lab") ? KADDR(number_argument("lab")) : NULL;
}

static void require_sound_tree(const char *fault) {
    if (fault)
        panic("corrupt device tree: %s", fault);
}

static void describe_memory(memmap_reporter report) {
    /* Old firmware does not reserve itself, and nothing reserves the tree. */
    report(DRAM_BASE, KERNEL_LOAD_ADDRESS - DRAM_BASE, "firmware");
    report(KERNEL_LOAD_ADDRESS, (size_t)(kernel_end - text_start), "kernel");
    report(PADDR(board.tree.blob), board.tree.size, "device tree");
    if (boot_flag("lab"))
        report(number_argument("lab"), UINT64_MAX, "pmmlab's mailbox");
    require_sound_tree(board_describe_memory(report));
}

void boot_machine(uintptr_t hart_id, uintptr_t tree_address, size_t (*index_size)(size_t frames)) {
    memset(bss_start, 0, (size_t)(kernel_end - bss_start));
    sbi_init();
    trap_init();
    cprintf("pmmlab: booting on hart %lu, device tree at %#lx\n", hart_id, tree_address);
    require_sound_tree(board_init(KADDR(tree_address), LARGEST_TREE, hart_id));
    if (!memmap_init(describe_memory))
        panic("too little RAM: the device tree describes no memory beyond the kernel");
    ram_init(index_size);
    kernel_map_init();
    if (board.exit_address)
        kernel_map_add(board.exit_address, sizeof(uint64_t), PTE_R | PTE_W);
    kernel_map_add(PADDR(board.tree.blob), board.tree.size, PTE_R);
    ram_choose_check_area();
}

/* entry.S sends every hart but the first here. */
void hart_main(void) {
    trap_init();
    watchdog_start(NO_TIME_LIMIT, NULL, NULL);
    harts_join();
    watchdog_stop();
    harts_leave();
}

static void check_alloc_page(void) {
    size_t before = nr_free_pages();
    struct Page *first = alloc_page(), *second = alloc_page();
    if (!first || !second || first == second)
        panic("%s cannot hand out two different pages", pmm_manager->name);
    size_t frame = nbase + ((uintptr_t)first - (uintptr_t)pages) / descriptor_size();
    memset(KADDR(frame << PGSHIFT), 0, PGSIZE);
    free_page(first);
    free_page(second);
    assert(nr_free_pages() == before);
}

void boot_manager(const struct pmm_manager *manager) {
    cprintf("memory management: %s\n", manager->name);
    ram_hand_over(manager);
    check_alloc_page();
    if (manager->check) /* it has run by now, and a failure would have ended the boot */
        cprintf("check_alloc_page() succeeded!\n");
    else
        cprintf("%s has no check(), so this boot proves little; try make grade\n", manager->name);
    cprintf("satp virtual address: 0x%016lx\n", (uintptr_t)kernel_root);
    cprintf("satp physical address: 0x%016lx\n", PADDR(kernel_root));
    cprintf("free pages: %zu\n", nr_free_pages());
}
