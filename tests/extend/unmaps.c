/* Prints the instructions that unmapping a block costs for each page, in the dearer order. */
#include <boot.h>
#include <kernel_map.h>
#include <machine.h>
#include <stdio.h>
#include <util.h>

#define HERE 0x40000000UL

static size_t cost_of_unmapping(size_t n, bool upwards) {
    size_t before = nr_free_pages();
    struct Page *block = alloc_pages(n);
    for (size_t i = 0; i < n; i++)
        assert(page_insert(kernel_root, block + i, HERE + i * PGSIZE, PTE_R) == 0);
    uint64_t start = instructions_retired();
    for (size_t i = 0; i < n; i++)
        page_remove(kernel_root, HERE + (upwards ? i : n - 1 - i) * PGSIZE);
    size_t cost = (instructions_retired() - start) / n;
    assert(nr_free_pages() == before);
    return cost;
}

static void start(void) {
    for (size_t n = 4; n <= 16384; n *= 8) {
        size_t up = cost_of_unmapping(n, true), down = cost_of_unmapping(n, false);
        cprintf("unmapping %zu pages: %zu\n", n, MAX(up, down));
    }
}

AT_BOOT(start);
