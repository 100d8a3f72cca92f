/* Blocks of adjacent frames that are reached only through a virtual address, so they can move. */
#pragma once

#include "compact.h"
#include "sv39.h"

struct movable {
    void *address;            /* never changes */
    struct relocation frames; /* `from` is where it is now */
    list_entry_t link;        /* in order of address */
};

/* Blocks lie in the mapping area of `kernel_root`. Call this only to have another root instead. */
void movable_init(pte_t *root);

/* Returns 0, or changes nothing and returns -E_NO_MEM, or -E_INVAL if `block` is allocated already.
 * The caller keeps `block` in place until its free. */
int movable_alloc(struct movable *block, size_t n);
void movable_free(struct movable *block);

/* Moves the blocks together and returns how many frames moved. It needs no memory. Interrupts wait
 * until it is done. It is refused while another hart is running. */
size_t movable_compact(void);
