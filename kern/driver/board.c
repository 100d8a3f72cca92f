/* Finds RAM, harts, the timer's frequency and a way to power off in the device tree. */
#include "board.h"

#include "stdio.h"
#include "string.h"
#include "util.h"

struct board board;

static const struct fdt *const tree = &board.tree;

typedef void (*reporter)(uint64_t start, uint64_t size, const char *owner);

static bool is_enabled(fdt_node_t node) {
    return !fdt_get(tree, node, "status").bytes || fdt_has_string(tree, node, "status", "okay") ||
           fdt_has_string(tree, node, "status", "ok");
}

/* `reg` lists (address, size) pairs, whose widths the parent gives. False if it does not. */
static bool report_ranges(fdt_node_t parent, struct fdt_value reg, const char *owner,
                          reporter report) {
    uint64_t address_cells = fdt_get_number(tree, parent, "#address-cells", 2);
    uint64_t size_cells = fdt_get_number(tree, parent, "#size-cells", 1);
    if (address_cells - 1 >= 4 || size_cells - 1 >= 4)
        return reg.size == 0;
    size_t pair = (address_cells + size_cells) * 4;
    for (size_t at = 0; at + pair <= reg.size; at += pair)
        report(fdt_cells(reg.bytes + at, address_cells),
               fdt_cells(reg.bytes + at + address_cells * 4, size_cells), owner);
    return reg.size % pair == 0;
}

const char *board_describe_memory(reporter report) {
    fdt_node_t root = fdt_root(tree);
    fdt_for_each_child (node, tree, root) {
        if (!fdt_has_string(tree, node, "device_type", "memory") || !is_enabled(node))
            continue;
        if (!report_ranges(root, fdt_get(tree, node, "reg"), NULL, report))
            return "a memory node's reg does not match #address-cells and #size-cells";
    }

    fdt_node_t chosen = fdt_child(tree, root, "chosen");
    uint64_t start = fdt_get_number(tree, chosen, "linux,initrd-start", 0);
    uint64_t end = fdt_get_number(tree, chosen, "linux,initrd-end", 0), size;
    if (end > start)
        report(start, end - start, "initrd");

    for (size_t i = 0; fdt_reservation(tree, i, &start, &size); i++)
        report(start, size, "memreserve");

    fdt_node_t reserved = fdt_child(tree, root, "reserved-memory");
    fdt_for_each_child (node, tree, reserved)
        if (is_enabled(node) &&
            !report_ranges(reserved, fdt_get(tree, node, "reg"), fdt_name(tree, node), report))
            return "a reserved-memory node's reg does not match #address-cells and #size-cells";
    return NULL;
}

void board_describe_unmappable(reporter report) {
    fdt_node_t reserved = fdt_child(tree, fdt_root(tree), "reserved-memory");
    fdt_for_each_child (node, tree, reserved)
        if (is_enabled(node) && fdt_get(tree, node, "no-map").bytes)
            report_ranges(reserved, fdt_get(tree, node, "reg"), fdt_name(tree, node), report);
}

/* The frequency stands in /cpus, or in each hart's own node, which then wins. */
static void find_timer_frequency(uintptr_t boot_hart_id) {
    enum { QEMU_FREQUENCY = 10000000 };
    fdt_node_t cpus = fdt_child(tree, fdt_root(tree), "cpus");
    uint64_t frequency = fdt_get_number(tree, cpus, "timebase-frequency", QEMU_FREQUENCY);
    fdt_for_each_child (cpu, tree, cpus)
        if (fdt_get_number(tree, cpu, "reg", UINT64_MAX) == boot_hart_id)
            frequency = fdt_get_number(tree, cpu, "timebase-frequency", frequency);
    board.ticks_per_ms = MAX(1, frequency / 1000);
}

/* A hart without an MMU, like sifive_u's hart 0, cannot run this kernel. */
static void find_harts(uintptr_t boot_hart_id) {
    fdt_node_t cpus = fdt_child(tree, fdt_root(tree), "cpus");
    fdt_for_each_child (cpu, tree, cpus) {
        uint64_t id = fdt_get_number(tree, cpu, "reg", boot_hart_id);
        bool has_mmu = fdt_get(tree, cpu, "mmu-type").bytes &&
                       !fdt_has_string(tree, cpu, "mmu-type", "riscv,none");
        if (id != boot_hart_id && has_mmu && is_enabled(cpu) &&
            board.other_hart_count < LENGTH(board.other_harts))
            board.other_harts[board.other_hart_count++] = id;
    }
}

static void note_exit_address(uint64_t start, uint64_t size, const char *owner) {
    (void)size, (void)owner;
    board.exit_address = start;
}

static void find_exit_device(fdt_node_t bus) {
    enum { HTIF_TO_HOST = 8 };
    fdt_for_each_child (node, tree, bus) {
        bool is_test = fdt_has_string(tree, node, "compatible", "sifive,test0");
        bool is_htif = fdt_has_string(tree, node, "compatible", "ucb,htif0");
        if (fdt_has_string(tree, node, "compatible", "gpio-restart"))
            board.exit_device = EXIT_BY_REBOOT;
        if (is_test || is_htif)
            report_ranges(bus, fdt_get(tree, node, "reg"), NULL, note_exit_address);
        if ((is_test || is_htif) && board.exit_address) {
            board.exit_device = is_test ? EXIT_BY_TEST_DEVICE : EXIT_BY_HTIF;
            board.exit_address += is_htif ? HTIF_TO_HOST : 0;
        }
    }
}

const char *board_init(const void *blob, size_t readable, uintptr_t boot_hart_id) {
    board = (struct board){0};
    const char *fault = fdt_open(&board.tree, blob, readable);
    if (fault)
        return fault;
    fdt_node_t root = fdt_root(tree);
    struct fdt_value bootargs = fdt_get(tree, fdt_child(tree, root, "chosen"), "bootargs");
    if (bootargs.bytes)
        memcpy(board.bootargs, bootargs.bytes, MIN(bootargs.size, sizeof(board.bootargs) - 1));
    find_timer_frequency(boot_hart_id);
    find_harts(boot_hart_id);
    find_exit_device(root);
    find_exit_device(fdt_child(tree, root, "soc"));
    return NULL;
}

bool board_argument(const char *name, char *value, size_t size) {
    size_t length = strlen(name);
    for (const char *word = board.bootargs; word; word = strchr(word, ' ')) {
        word += *word == ' ';
        if (strncmp(word, name, length) != 0 || word[length] != '=')
            continue;
        const char *start = word + length + 1, *end = strchr(start, ' ');
        snprintf(value, size, "%.*s", (int)(end ? (size_t)(end - start) : strlen(start)), start);
        return true;
    }
    return false;
}
