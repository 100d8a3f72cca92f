/* A reclaimer that has a few pages to spare, while all other memory is taken. */
#include <boot.h>
#include <heap.h>
#include <kernel_map.h>
#include <kmalloc.h>
#include <movable.h>
#include <stdio.h>

static struct Page *hoard; /* linked through `owner` */
static size_t calls;

/* It takes every lock there is, so it would hang if its caller held one. */
static bool give_one_back(size_t n) {
    (void)n;
    calls++;
    kfree(kmalloc(3000));
    heap_free(heap_alloc(3000));
    page_remove(kernel_root, 0x50000000);
    struct Page *page = hoard;
    if (page) {
        hoard = page->owner;
        free_page(page);
    }
    return page;
}

static void hoard_everything(void) {
    pmm_set_reclaimer(NULL);
    for (struct Page *page; (page = alloc_page()); hoard = page)
        page->owner = hoard;
    pmm_set_reclaimer(give_one_back);
    calls = 0;
}

#define NEEDS_THE_RECLAIMER(request)                                                               \
    do {                                                                                           \
        hoard_everything();                                                                        \
        assert(request);                                                                           \
        assert(calls > 0);                                                                         \
    } while (0)

static void start(void) {
    static struct movable block;
    struct Page *page = alloc_page();
    NEEDS_THE_RECLAIMER(alloc_page());
    NEEDS_THE_RECLAIMER(alloc_movable_pages(1));
    NEEDS_THE_RECLAIMER(page_insert(kernel_root, page, 0x40000000, PTE_R) == 0);
    NEEDS_THE_RECLAIMER(kmalloc(64));
    NEEDS_THE_RECLAIMER(kmalloc(3 * PGSIZE));
    NEEDS_THE_RECLAIMER(heap_alloc(20 * PGSIZE));
    NEEDS_THE_RECLAIMER(movable_alloc(&block, 2) == 0);

    hoard_everything();
    hoard = NULL;
    assert(!alloc_page() && calls == 1);
    cprintf("every request was reclaimed for\n");
}

AT_BOOT(start);
