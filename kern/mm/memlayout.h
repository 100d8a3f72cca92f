/*
 * The kernel's address space, and the descriptor of a physical page.
 *
 *   0xffffffc000000000  direct map: physical address 0 to 254 GiB
 *   0xffffffff80000000  1 GiB for mappings made at run time
 *   0xffffffffc0200000  the kernel's image, loaded at physical 0x80200000
 */
#pragma once

#define DIRECT_MAP_BASE 0xffffffc000000000
#define DIRECT_MAP_GIB 254
#define DIRECT_MAP_END ((uint64_t)DIRECT_MAP_GIB << 30) /* a physical address */
#define MAPPING_AREA_BASE 0xffffffff80000000
#define KERNBASE 0xffffffffc0200000
#define KERNEL_IMAGE_OFFSET 0xffffffff40000000 /* virtual minus physical, inside the image */
#define KERNEL_LOAD_ADDRESS 0x80200000
#define DRAM_BASE 0x80000000

#ifndef __ASSEMBLER__

#include "defs.h"
#include "list.h"

/* What SLUB keeps about one of its pages; slab.h explains it. */
struct page_slab_state {
    uint16_t in_use, first_free, handed_out;
    uint8_t cache_id, pages_from_head;
};

/*
 * One for every frame. `flags` and `property` always belong to the manager, which reads them in a
 * block's neighbours. The rest belongs to the manager while the page is free, and then to whoever
 * allocated it.
 */
struct Page {
    union {
        list_entry_t page_link; /* first, so that le2page() costs nothing */
        struct {
            void *owner;
            uintptr_t key;
        };
    };
    uint32_t flags;
    unsigned int property; /* the size of a free block, in the manager's own terms */
    union {
        int ref; /* how many mappings lead here */
        struct page_slab_state slab;
    };
};

#define le2page(entry, member) to_struct(entry, struct Page, member)

#define PG_reserved 0 /* not given to the manager */
#define PG_property 1 /* for ucore-style managers: the head of a free block */

#define SetPageReserved(page) ((page)->flags |= 1U << PG_reserved)
#define ClearPageReserved(page) ((page)->flags &= ~(1U << PG_reserved))
#define PageReserved(page) (((page)->flags >> PG_reserved) & 1)
#define SetPageProperty(page) ((page)->flags |= 1U << PG_property)
#define ClearPageProperty(page) ((page)->flags &= ~(1U << PG_property))
#define PageProperty(page) (((page)->flags >> PG_property) & 1)

typedef struct {
    list_entry_t free_list;
    unsigned int nr_free;
} free_area_t;

#endif
