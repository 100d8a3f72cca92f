/*
 * What a submission tells the kernel around it. Its struct Page and struct pmm_manager may have
 * fields of its own, so the kernel, which is compiled once, learns from this where everything is.
 */
#pragma once

struct pmmlab_exports {
    unsigned long page_size, ref_offset, flags_offset, property_offset, link_offset;
    const void *manager;

    /* The addresses of the manager's members. The last three are 0 in ucore's dialect. */
    const void *name, *init, *init_memmap, *alloc_pages, *free_pages, *nr_free_pages, *check;
    const void *block_size, *index_size, *restartable;

    /* Only if it is graded as a heap. Each but the first two may be 0. */
    const void *heap_alloc, *heap_free, *heap_init, *heap_calloc, *heap_realloc;
    unsigned long heap_free_takes_a_size;
};

extern const struct pmmlab_exports pmmlab_exports;

#ifdef PMMLAB_DIALECT
#define PMMLAB_OPTIONAL_MEMBERS(m) &m.block_size, &m.index_size, &m.restartable
#else
#define PMMLAB_OPTIONAL_MEMBERS(m) 0, 0, 0
#endif

#define PMMLAB_IN_PAGE(member) __builtin_offsetof(struct Page, member)

/* pmmlab adds a definition of pmmlab_exports to the end of the file, and makes it of these. */
#ifdef PMMLAB_LIBC /* such a file knows no struct Page, and gets ucore's */
#define PMMLAB_PAGE_LAYOUT 40, 0, 8, 16, 24
#else
#define PMMLAB_PAGE_LAYOUT                                                                         \
    sizeof(struct Page), PMMLAB_IN_PAGE(ref), PMMLAB_IN_PAGE(flags), PMMLAB_IN_PAGE(property),     \
        PMMLAB_IN_PAGE(page_link)
#endif

#define PMMLAB_MANAGER(m)                                                                          \
    &m, &m.name, &m.init, &m.init_memmap, &m.alloc_pages, &m.free_pages, &m.nr_free_pages,         \
        &m.check, PMMLAB_OPTIONAL_MEMBERS(m)
