/* The kernel's own page table. */
#pragma once

#include "memmap.h"
#include "sv39.h"

extern pte_t *kernel_root;

/* Adds to the direct map what lies outside RAM, such as a device. Returns 0, -E_INVAL or -E_NO_MEM.
 */
int kernel_map_add(uintptr_t start, size_t size, unsigned permissions);

/* Drops every mapping of the lower half and of the mapping area, without freeing anything. It is
 * for when the manager is restarted. */
void kernel_map_forget(void);

/* ---- Only before there is a page manager ---- */

/* Builds the table from boot memory and switches to it. It maps all RAM, but for the ranges that
 * the device tree marks `no-map`. */
void kernel_map_init(memmap_source describe_unmappable);

/* The first is like kernel_map_add(). The second maps virtual addresses above KERNBASE. */
void kernel_map_at_boot(uintptr_t start, size_t size, unsigned permissions);
void kernel_map_image(uintptr_t start, uintptr_t end, unsigned permissions);
