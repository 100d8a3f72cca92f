/* Fills, empties and counts the harts' caches. page_cache.h explains them. */
#include "page_cache.h"

#include "string.h"

enum { CAPACITY = 64, BATCH = 32 };

struct page_cache {
    struct spinlock lock;
    struct Page **top;       /* where the next page goes */
    struct Page **quick_end; /* from here on, a page goes through put_slowly() */
    struct Page *stack[CAPACITY];
} __attribute__((aligned(1024))); /* whole cache lines; a power of two makes indexing a shift */

static struct page_cache caches[MAX_HARTS];

void page_caches_start(void) {
    if (arena_has_caches)
        return;
    for (size_t hart = 0; hart < MAX_HARTS; hart++) {
        caches[hart].top = caches[hart].stack;
        caches[hart].quick_end = caches[hart].stack + (pmm_manager->may_cache ? 0 : CAPACITY - 1);
    }
    arena_has_caches = true;
}

static size_t count_in(const struct page_cache *cache) {
    return (size_t)(cache->top - cache->stack);
}

/* These two need `pmm_lock`. */
static void give_to_manager(struct Page *page) {
    ledger_clear_length(index_of_page(page));
    pmm_manager->free_pages(page, 1);
}

static struct Page *take_from_manager(size_t n) {
    struct Page *base = pmm_manager->alloc_pages(n);
    guard_allocated(base, n);
    return base;
}

static intr_state_t lock_everything(void) {
    intr_state_t interrupts = intr_save();
    for (size_t hart = 0; hart < MAX_HARTS; hart++)
        spin_lock(&caches[hart].lock);
    spin_lock(&pmm_lock);
    return interrupts;
}

static void unlock_everything(intr_state_t interrupts) {
    spin_unlock(&pmm_lock);
    for (size_t hart = 0; hart < MAX_HARTS; hart++)
        spin_unlock(&caches[hart].lock);
    intr_restore(interrupts);
}

/* Gives back the pages that have waited longest. It needs the cache's lock and `pmm_lock`. */
static void give_back(struct page_cache *cache, size_t count) {
    for (size_t i = 0; i < count; i++)
        give_to_manager(cache->stack[i]);
    cache->top -= count;
    memmove(cache->stack, cache->stack + count, count_in(cache) * sizeof(struct Page *));
}

static void give_everything_back(void) {
    for (size_t hart = 0; hart < MAX_HARTS; hart++)
        give_back(&caches[hart], count_in(&caches[hart]));
}

void page_caches_drain(void) {
    if (!arena_has_caches)
        return;
    intr_state_t interrupts = lock_everything();
    give_everything_back();
    unlock_everything(interrupts);
}

void page_caches_stop(void) {
    intr_state_t interrupts = intr_save(); /* a handler must not refill them in between */
    page_caches_drain();
    arena_has_caches = false;
    intr_restore(interrupts);
}

size_t page_cache_nr_free_pages(void) {
    intr_state_t interrupts = lock_everything();
    size_t count = pmm_manager->nr_free_pages();
    for (size_t hart = 0; hart < MAX_HARTS; hart++)
        count += count_in(&caches[hart]);
    unlock_everything(interrupts);
    return count;
}

/* With the page that was asked for, this makes a whole batch, whose records fill whole
 * cache lines. */
static void refill(struct page_cache *cache) {
    for (struct Page *page; count_in(cache) < BATCH - 1 && (page = take_from_manager(1));) {
        ledger_set_cached(index_of_page(page));
        *cache->top++ = page;
    }
}

/* All under the locks, or another hart could refill its cache with those pages in between. */
struct Page *page_caches_drain_for(struct Page *(*allocate)(size_t n), size_t n) {
    intr_state_t interrupts = lock_everything();
    give_everything_back();
    struct Page *base = allocate(n);
    guard_allocated(base, n);
    unlock_everything(interrupts);
    return base;
}

static NOINLINE struct Page *alloc_past_the_cache(size_t n) {
    if (n == 0)
        return NULL;
    intr_state_t interrupts = intr_save();
    struct page_cache *cache = &caches[hart_index()];
    spin_lock(&cache->lock);
    spin_lock(&pmm_lock);
    struct Page *base = take_from_manager(n);
    if (n == 1 && cache->top == cache->stack)
        refill(cache);
    spin_unlock(&pmm_lock);
    spin_unlock_intr_restore(&cache->lock, interrupts);
    return base ? base : page_caches_drain_for(pmm_manager->alloc_pages, n);
}

struct Page *page_cache_alloc(size_t n) {
    if (unlikely(n != 1))
        return alloc_past_the_cache(n);
    intr_state_t interrupts = intr_save();
    struct page_cache *cache = &caches[hart_index()];
    spin_lock(&cache->lock);
    if (unlikely(cache->top == cache->stack)) {
        spin_unlock_intr_restore(&cache->lock, interrupts);
        return alloc_past_the_cache(1);
    }
    struct Page *page = *--cache->top;
    spin_unlock_intr_restore(&cache->lock, interrupts);
    ledger_set_length(index_of_page(page), 1);
    return page;
}

/* For a cache that this page fills, or a manager that has a say in what is cached. */
static NOINLINE void put_slowly(struct Page *page) {
    intr_state_t interrupts = intr_save();
    struct page_cache *cache = &caches[hart_index()];
    bool is_cached = !pmm_manager->may_cache || pmm_manager->may_cache(page);
    spin_lock(&cache->lock);
    if (is_cached)
        *cache->top++ = page;
    if (!is_cached || count_in(cache) == CAPACITY) {
        spin_lock(&pmm_lock);
        if (is_cached)
            give_back(cache, BATCH);
        else
            give_to_manager(page);
        spin_unlock(&pmm_lock);
    }
    spin_unlock_intr_restore(&cache->lock, interrupts);
}

void page_cache_put(struct Page *page) {
    intr_state_t interrupts = intr_save();
    struct page_cache *cache = &caches[hart_index()];
    spin_lock(&cache->lock);
    bool has_room = cache->top < cache->quick_end;
    if (likely(has_room))
        *cache->top++ = page;
    spin_unlock_intr_restore(&cache->lock, interrupts);
    if (!has_room)
        put_slowly(page);
}
