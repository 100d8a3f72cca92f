/* A sound fit in ucore's style. edits.txt derives the other fits from it, sound and wrong. */
#include <list.h>
#include <pmm.h>
#include <stdio.h>
#include <string.h>

enum { first_fit, next_fit, best_fit, worst_fit };
static const int POLICY = best_fit;

free_area_t free_area;
#define HEAD (&free_area.free_list)
static struct Page *rover;

static void fit_init(void) {
    list_init(HEAD);
    free_area.nr_free = 0;
}

static void insert(struct Page *hole) {
    list_entry_t *at = list_next(HEAD);
    while (at != HEAD && le2page(at, page_link) < hole)
        at = list_next(at);
    list_add_before(at, &hole->page_link);
}

static void join(list_entry_t *low_entry, list_entry_t *high_entry) {
    struct Page *low = le2page(low_entry, page_link), *high = le2page(high_entry, page_link);
    if (low_entry == HEAD || high_entry == HEAD || low + low->property != high)
        return;
    low->property += high->property;
    ClearPageProperty(high);
    list_del(high_entry);
}

static void add_hole(struct Page *base, size_t n) {
    base->property = n;
    SetPageProperty(base);
    free_area.nr_free += n;
    insert(base);
}

static void fit_free_pages(struct Page *base, size_t n) {
    assert(!PageReserved(base) && !PageProperty(base));
    add_hole(base, n);
    join(&base->page_link, list_next(&base->page_link));
    join(list_prev(&base->page_link), &base->page_link);
}

static void fit_init_memmap(struct Page *base, size_t n) {
    for (struct Page *page = base; page < base + n; page++) {
        assert(PageReserved(page));
        page->flags = page->property = 0;
        set_page_ref(page, 0);
    }
    fit_free_pages(base, n);
}

static bool is_ahead(struct Page *hole) {
    return hole + hole->property > rover;
}

static bool is_better(struct Page *hole, struct Page *chosen) {
    if (POLICY == best_fit)
        return hole->property < chosen->property;
    if (POLICY == worst_fit)
        return hole->property > chosen->property;
    return POLICY == next_fit && is_ahead(hole) && !is_ahead(chosen);
}

static struct Page *fit_alloc_pages(size_t n) {
    assert(n > 0);
    struct Page *chosen = NULL;
    for (list_entry_t *at = list_next(HEAD); at != HEAD; at = list_next(at)) {
        struct Page *hole = le2page(at, page_link);
        if (hole->property >= n && (!chosen || is_better(hole, chosen)))
            chosen = hole;
    }
    if (!chosen)
        return NULL;
    free_area.nr_free -= n;
    rover = chosen + n;
    if (chosen->property > n) {
        chosen[n].property = chosen->property - n;
        SetPageProperty(chosen + n);
        list_add(&chosen->page_link, &chosen[n].page_link);
    }
    list_del(&chosen->page_link);
    ClearPageProperty(chosen);
    return chosen;
}

static size_t fit_nr_free_pages(void) {
    return free_area.nr_free;
}

static void fit_check(void) {
    size_t before = nr_free_pages();
    free_pages(alloc_pages(3), 3);
    assert(nr_free_pages() == before);
}

const struct pmm_manager best_fit_pmm_manager = {
    .name = "best_fit_pmm_manager",
    .init = fit_init,
    .init_memmap = fit_init_memmap,
    .alloc_pages = fit_alloc_pages,
    .free_pages = fit_free_pages,
    .nr_free_pages = fit_nr_free_pages,
    .check = fit_check,
};
