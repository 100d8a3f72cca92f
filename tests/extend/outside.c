/* Uses the manager MANAGER over a plain array, which ends exactly where its pages do. */
#include <stdio.h>
#include <stdlib.h>

#include "pmm.h"

#ifndef MANAGER
#define MANAGER buddy_pmm_manager
#endif

extern const struct pmm_manager MANAGER;

/* All that a manager needs of the kernel. Its check() is never called. */
struct Page *pages;
size_t nbase, npage;
void *pmm_index;

void pmm_note_references(const struct Page *page, int change) {
    (void)page, (void)change;
}

void panic_at(const char *file, int line, const char *format, ...) {
    fprintf(stderr, "%s:%d: %s\n", file, line, format);
    abort();
}

static void use_every_page(const struct pmm_manager *manager, size_t first_frame, size_t n) {
    pages = calloc(n, sizeof(struct Page));
    nbase = first_frame;
    npage = first_frame + n;
    pmm_index = manager->index_size ? malloc(manager->index_size(n)) : NULL;
    for (size_t i = 0; i < n; i++)
        SetPageReserved(&pages[i]);
    manager->init();
    manager->init_memmap(pages, n);
    for (size_t round = 0; round < 2; round++) {
        for (size_t i = 0; i < n; i++)
            assert(manager->alloc_pages(1));
        assert(!manager->alloc_pages(1));
        for (size_t i = 0; i < n; i++)
            manager->free_pages(&pages[round ? i : n - 1 - i], 1);
        assert(manager->nr_free_pages() == n);
    }
    free(pmm_index);
    free(pages);
}

int main(void) {
    for (size_t first_frame = 0; first_frame < 9; first_frame++)
        for (size_t n = 1; n < 70; n++)
            use_every_page(&MANAGER, first_frame, n);
    printf("%s: ok\n", MANAGER.name);
    return 0;
}
