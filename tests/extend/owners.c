/* Proper uses, with nothing set up first, and then a misuse that must end the boot. */
#include <boot.h>
#include <harts.h>
#include <kernel_map.h>
#include <kmalloc.h>
#include <movable.h>
#include <panic.h>
#include <slub_plain.h>
#include <stdio.h>
#include <string.h>

#define HERE 0x40000000UL

static void nothing_is_left_of_the_checks(void) {
    enum { PAGES = 12000 };
    size_t before = nr_free_pages();
    assert(movable_compact() == 0 && nr_free_pages() == before);
    struct Page *mine = alloc_pages(PAGES);
    const char *bytes = memset(page2kva(mine), 0, (size_t)PAGES * PGSIZE);
    static struct movable block;
    assert(movable_alloc(&block, 4) == 0);
    slub_plain_free(slub_plain_alloc(64));
    movable_free(&block);
    assert(memcmp(bytes, bytes + 1, (size_t)PAGES * PGSIZE - 1) == 0);
    free_pages(mine, PAGES);
    assert(nr_free_pages() == before);
}

static volatile bool is_mapping;

static void compact(void *unused) {
    (void)unused;
    movable_compact();
}

/* The other harts end their work just as this one starts to flush. */
static void map_while_the_others_leave(void) {
    if (hart_index() != 0) {
        while (!is_mapping)
            hart_relax();
        return;
    }
    assert(harts_at_work() == 1 || catch_panic(compact, NULL));
    is_mapping = true;
    assert(page_insert(kernel_root, alloc_page(), HERE, PTE_R) == 0);
    page_remove(kernel_root, HERE);
}

static void start(void) {
    nothing_is_left_of_the_checks();
    for (int round = 0; round < 10; round++) {
        is_mapping = false;
        harts_run(map_while_the_others_leave);
    }
    cprintf("the proper uses work\n");
    char *object = kmalloc(64);
    if (boot_flag("heap_debug"))
        object[64] = 1;
    kfree(object);
    kfree(object); /* NOLINT(clang-analyzer-unix.Malloc): the misuse is the test */
}

AT_BOOT(start);
