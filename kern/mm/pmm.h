/* The physical memory manager's interface: what a manager implements and what the kernel calls. */
#pragma once

#include "assert.h"
#include "defs.h"
#include "memlayout.h"
#include "mmu.h"

struct pmm_manager {
    const char *name;
    void (*init)(void);                               /* start with no memory */
    void (*init_memmap)(struct Page *base, size_t n); /* take a range, marked reserved so far */
    struct Page *(*alloc_pages)(size_t n);            /* n adjacent pages, or NULL */
    void (*free_pages)(struct Page *base, size_t n);
    size_t (*nr_free_pages)(void);
    void (*check)(void); /* tests `pmm_manager`, and panics if it is wrong */

    /* The members below are optional. */

    /* How many pages a request really takes. A manager that rounds frees whole blocks only. */
    size_t (*block_size)(size_t n);
    /* How many bytes it needs at `pmm_index` to cover this many frames. */
    size_t (*index_size)(size_t frames);
    /* It keeps no record of allocated blocks, not even in their descriptors. So compaction may
     * restart it around them, and a free may clear their `ref`. */
    bool restartable;
    /* For next fit: makes the next search resume at this page, as an exercise may ask. */
    void (*set_rover)(struct Page *page);
    /* Like alloc_pages, for a block that compaction may move. */
    struct Page *(*alloc_movable_pages)(size_t n);
    /* Whether a freed page may wait in a hart's cache. It is called with no lock. */
    bool (*may_cache)(const struct Page *page);
};

extern const struct pmm_manager *pmm_manager;
extern void *pmm_index;

/* Chooses a manager, gives it the free memory and checks it. */
void pmm_init(void);

/* Sets `pmm_manager` to the default. */
void init_pmm_manager(void);

/* Runs the manager's check(), with no guards in its way. */
void pmm_run_check(void);

struct Page *alloc_pages(size_t n);
void free_pages(struct Page *base, size_t n);
size_t nr_free_pages(void);

/* The same as alloc_pages(), with a hint to the manager: compaction may move this block. */
struct Page *alloc_movable_pages(size_t n);

/*
 * When a request for n pages would fail, `reclaim` is called with none of the kernel's locks held.
 * It may free memory, by swapping a page out for example. The request is tried again for as long as
 * it returns true. That goes for page tables and the heaps too. NULL removes it.
 */
void pmm_set_reclaimer(bool (*reclaim)(size_t n));

/* Calls the reclaimer, if there is one. True if the request is worth another try. */
bool pmm_reclaim(size_t n);

#define alloc_page() alloc_pages(1)
#define free_page(page) free_pages(page, 1)

/* pages[0] describes frame `nbase`; the last descriptor is that of frame `npage` - 1. */
extern struct Page *pages;
extern size_t nbase, npage;
extern uintptr_t va_pa_offset; /* where the direct map begins */

static inline ppn_t page2ppn(const struct Page *page) {
    return (size_t)(page - pages) + nbase;
}

static inline uintptr_t page2pa(const struct Page *page) {
    return page2ppn(page) << PGSHIFT;
}

static inline struct Page *pa2page(uintptr_t pa) {
    if (PPN(pa) < nbase || PPN(pa) >= npage)
        panic("pa2page: %#lx is not in RAM", (unsigned long)pa);
    return &pages[PPN(pa) - nbase];
}

#define KADDR(pa) ((void *)((uintptr_t)(pa) + va_pa_offset))
#define PADDR(kva)                                                                                 \
    ((uintptr_t)(kva) -                                                                            \
     ((uintptr_t)(kva) >= KERNBASE ? (uintptr_t)KERNEL_IMAGE_OFFSET : va_pa_offset))

static inline void *page2kva(const struct Page *page) {
    return KADDR(page2pa(page));
}

/* Readies a new range's descriptors, so that a manager can free it like an allocated block. */
static inline void pages_unreserve(struct Page *base, size_t n) {
    for (struct Page *page = base; page < base + n; page++) {
        page->flags = page->property = 0;
        page->ref = 0;
    }
}

static inline int page_ref(const struct Page *page) {
    return page->ref;
}

/* Tells the guards that the page may have gained or lost so many mappings. */
void pmm_note_references(const struct Page *page, int change);

static inline void set_page_ref(struct Page *page, int count) {
    if (count > 0 && count > page->ref)
        pmm_note_references(page, count - page->ref);
    page->ref = count;
}

static inline int page_ref_inc(struct Page *page) {
    pmm_note_references(page, 1);
    return ++page->ref;
}

static inline int page_ref_dec(struct Page *page) {
    pmm_note_references(page, -1);
    return --page->ref;
}
