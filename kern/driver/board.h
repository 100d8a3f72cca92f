/* What the device tree says about this machine. */
#pragma once

#include "fdt.h"
#include "machine.h"

enum exit_device { EXIT_BY_SHUTDOWN, EXIT_BY_TEST_DEVICE, EXIT_BY_HTIF, EXIT_BY_REBOOT };

struct board {
    struct fdt tree;
    char bootargs[256];
    uint64_t ticks_per_ms;
    uintptr_t other_harts[MAX_HARTS - 1];
    size_t other_hart_count;
    enum exit_device exit_device;
    uintptr_t exit_address;
};

extern struct board board;

/* Returns NULL, or what is wrong with the tree. */
const char *board_init(const void *blob, size_t readable, uintptr_t boot_hart_id);

/* Reports each bank of RAM (with a NULL owner) and each reservation, as the tree gives them.
 * Returns NULL, or what is wrong with the tree. */
const char *board_describe_memory(void (*report)(uint64_t start, uint64_t size, const char *owner));

/* Reports the reservations that are marked `no-map`. */
void board_describe_unmappable(void (*report)(uint64_t start, uint64_t size, const char *owner));

/* Copies the value of `name=value` from the command line; false if it is absent. */
bool board_argument(const char *name, char *value, size_t size);

/* Prints the verdict, and passes it on as QEMU's exit status where the machine can. */
__attribute__((noreturn)) void power_off(bool success);
