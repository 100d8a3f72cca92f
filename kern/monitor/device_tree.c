/* The `dtb` command: the part of the device tree that tells where memory is. */
#include "commands.h"

#include "board.h"
#include "stdio.h"

enum { CELL_BYTES = 4 };

static void print_ranges(fdt_node_t parent, fdt_node_t node) {
    const struct fdt *tree = &board.tree;
    size_t address_cells = fdt_get_number(tree, parent, "#address-cells", 2),
           size_cells = fdt_get_number(tree, parent, "#size-cells", 1),
           pair_bytes = (address_cells + size_cells) * CELL_BYTES;
    struct fdt_value reg = fdt_get(tree, node, "reg");
    for (size_t at = 0; pair_bytes && at + pair_bytes <= reg.size; at += pair_bytes) {
        uint64_t start = fdt_cells(reg.bytes + at, address_cells),
                 size = fdt_cells(reg.bytes + at + address_cells * CELL_BYTES, size_cells);
        cprintf("    reg = <");
        for (size_t cell = 0; cell < address_cells + size_cells; cell++)
            cprintf("%s0x%lx", cell ? " " : "", fdt_cells(reg.bytes + at + cell * CELL_BYTES, 1));
        cprintf(">: %lu KiB from %#lx\n", size >> 10, start);
    }
}

void dtb_command(char **arguments) {
    (void)arguments;
    const struct fdt *tree = &board.tree;
    fdt_node_t root = fdt_root(tree), reserved = fdt_child(tree, root, "reserved-memory");
    cprintf("The device tree has %zu bytes, at physical %#lx. The firmware passed that in a1.\n",
            tree->size, PADDR(tree->blob));
    cprintf("An address has %lu cells of 32 bits, and a size has %lu.\n",
            fdt_get_number(tree, root, "#address-cells", 2),
            fdt_get_number(tree, root, "#size-cells", 1));
    fdt_for_each_child (node, tree, root) {
        if (!fdt_has_string(tree, node, "device_type", "memory"))
            continue;
        cprintf("  /%s\n", fdt_name(tree, node));
        print_ranges(root, node);
    }
    for (fdt_node_t node = reserved ? fdt_first_child(tree, reserved) : 0; node;
         node = fdt_next_sibling(tree, node)) {
        cprintf("  /reserved-memory/%s\n", fdt_name(tree, node));
        print_ranges(reserved, node);
    }
    uint64_t start, size;
    for (size_t i = 0; fdt_reservation(tree, i, &start, &size); i++)
        cprintf("  /memreserve/: %lu KiB from %#lx\n", size >> 10, start);
}
