/*
 * A manager that is known to work, for testing the compiler and QEMU before they give anyone a
 * zero. It hands out single pages only, so it gives no exercise away.
 */
#include <list.h>
#include <pmm.h>
#include <stdint.h>

static list_entry_t free_list;
static size_t nr_free;

static void init(void) {
    list_init(&free_list);
}

static void add_pages(struct Page *base, size_t n) {
    for (struct Page *page = base; page < base + n; page++)
        list_add(&free_list, &page->page_link);
    nr_free += n;
}

static struct Page *take_page(size_t n) {
    if (n != 1 || list_empty(&free_list))
        return NULL;
    list_entry_t *entry = list_next(&free_list);
    list_del(entry);
    nr_free--;
    return le2page(entry, page_link);
}

static size_t count_pages(void) {
    return nr_free;
}

const struct pmm_manager known_sound_pmm_manager = {.name = "known_sound_pmm_manager",
                                                    .init = init,
                                                    .init_memmap = add_pages,
                                                    .alloc_pages = take_page,
                                                    .free_pages = add_pages,
                                                    .nr_free_pages = count_pages};
