/* ucore's layout of memory, and its 40-byte struct Page. */
#pragma once

#include <atomic.h>
#include <defs.h>
#include <list.h>

#define KERNBASE 0xFFFFFFFFC0200000
#define KMEMSIZE 0x7E00000
#define KERNTOP (KERNBASE + KMEMSIZE)
#define PHYSICAL_MEMORY_END 0x88000000
#define PHYSICAL_MEMORY_OFFSET 0xFFFFFFFF40000000
#define KERNEL_BEGIN_PADDR 0x80200000
#define KERNEL_BEGIN_VADDR KERNBASE
#define KSTACKPAGE 2
#define KSTACKSIZE (KSTACKPAGE * PGSIZE)

typedef uintptr_t pte_t, pde_t;

struct Page {
    int ref;
    uint64_t flags;
    unsigned int property;
    list_entry_t page_link;
};

#define le2page(entry, member) to_struct(entry, struct Page, member)

#define PG_reserved 0
#define PG_property 1

#define SetPageReserved(page) ((page)->flags |= 1UL << PG_reserved)
#define SetPageProperty(page) ((page)->flags |= 1UL << PG_property)
#define ClearPageReserved(page) ((page)->flags &= ~(1UL << PG_reserved))
#define ClearPageProperty(page) ((page)->flags &= ~(1UL << PG_property))
#define PageReserved(page) ((int)((page)->flags >> PG_reserved & 1))
#define PageProperty(page) ((int)((page)->flags >> PG_property & 1))

typedef struct {
    list_entry_t free_list;
    unsigned int nr_free;
} free_area_t;
