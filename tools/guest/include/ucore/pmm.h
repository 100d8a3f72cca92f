/*
 * ucore's interface to the page manager. Some releases of ucore have page2kva and its kin, and some
 * do not. So pmmlab defines FILE_DEFINES_name for each such name that the submission defines
 * itself.
 */
#pragma once

#include <assert.h>
#include <defs.h>
#include <memlayout.h>
#include <mmu.h>

struct pmm_manager {
    const char *name;
    void (*init)(void);
    void (*init_memmap)(struct Page *base, size_t n);
    struct Page *(*alloc_pages)(size_t n);
    void (*free_pages)(struct Page *base, size_t n);
    size_t (*nr_free_pages)(void);
    void (*check)(void);
};

extern const struct pmm_manager *pmm_manager;
extern struct Page *pages;
extern size_t npage;
extern const size_t nbase;
extern uint64_t va_pa_offset;
extern char bootstack[], bootstacktop[];

void pmm_init(void);
struct Page *alloc_pages(size_t n);
void free_pages(struct Page *base, size_t n);
size_t nr_free_pages(void);

#define alloc_page() alloc_pages(1)
#define free_page(page) free_pages(page, 1)

#ifndef FILE_DEFINES_KADDR
#define KADDR(pa) ((void *)((uintptr_t)(pa) + va_pa_offset))
#endif
#ifndef FILE_DEFINES_PADDR
#define PADDR(kva) ((uintptr_t)(kva)-va_pa_offset)
#endif

static inline ppn_t page2ppn(const struct Page *page) {
    return nbase + (size_t)(page - pages);
}

static inline uintptr_t page2pa(const struct Page *page) {
    return page2ppn(page) * PGSIZE;
}

static inline struct Page *pa2page(uintptr_t pa) {
    if (PPN(pa) >= npage)
        panic("pa2page: %#lx is not in RAM", pa);
    return pages + (PPN(pa) - nbase);
}

#ifndef FILE_DEFINES_page2kva
static inline void *page2kva(const struct Page *page) {
    return (void *)(page2pa(page) + va_pa_offset);
}
#endif

#ifndef FILE_DEFINES_kva2page
#define kva2page(kva) pa2page((uintptr_t)(kva)-va_pa_offset)
#endif

static inline int page_ref(const struct Page *page) {
    return page->ref;
}

static inline void set_page_ref(struct Page *page, int references) {
    page->ref = references;
}

static inline int page_ref_inc(struct Page *page) {
    return page->ref += 1;
}

static inline int page_ref_dec(struct Page *page) {
    return page->ref -= 1;
}

static inline void flush_tlb(void) {
    __asm__ volatile("sfence.vma");
}
