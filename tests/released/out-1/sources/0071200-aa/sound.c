/* A sound best fit. Every other file here is this one with a small change. */
#include <list.h>
#include <pmm.h>
#include <stdio.h>
#include <string.h>

static list_entry_t holes;
static size_t count;
#define P(e) le2page(e, page_link)

static void init(void) {
    list_init(&holes);
    count = 0;
}

static void join(list_entry_t *a, list_entry_t *b) {
    if (a != &holes && b != &holes && P(a) + P(a)->property == P(b)) {
        P(a)->property += P(b)->property;
        list_del(b);
    }
}

static void give(struct Page *base, size_t n) {
    base->property = n;
    count += n;
    if (list_empty(&holes)) {
        list_add(&holes, &base->page_link);
        return;
    }
    for (list_entry_t *at = list_next(&holes); at != &holes; at = list_next(at)) {
        if (base < P(at)) {
            list_add_before(at, &base->page_link);
            break;
        }
        if (list_next(at) == &holes) {
            list_add(at, &base->page_link);
            break; /* at the tail */
        }
    }
    join(&base->page_link, list_next(&base->page_link));
    join(list_prev(&base->page_link), &base->page_link);
}

static void add_range(struct Page *base, size_t n) {
    for (size_t i = 0; i < n; i++)
        base[i].flags = 0;
    give(base, n);
}

static struct Page *take(size_t n) {
    struct Page *best = NULL;
    for (list_entry_t *at = list_next(&holes); at != &holes; at = list_next(at))
        if (P(at)->property >= n && (!best || P(at)->property < best->property))
            best = P(at);
    if (!best)
        return NULL;
    int left = best->property - n;
    if (left) {
        best[n].property = left;
        list_add(&best->page_link, &best[n].page_link);
    }
    list_del(&best->page_link);
    count -= n;
    return best;
}

static size_t nr_free(void) {
    return count;
}
static void check(void) {}

const struct pmm_manager best_fit_pmm_manager = {
    "best_fit_pmm_manager", init, add_range, take, give, nr_free, check};
