/* Fills, empties and counts the harts' caches. page_cache.h explains them. */
#include "page_cache.h"

#include "string.h"

/* pmm.c's. */
struct Page *uncached_alloc_pages(size_t n), *uncached_alloc_movable_pages(size_t n);
void uncached_free_pages(struct Page *base, size_t n);
size_t uncached_nr_free_pages(void);

enum { CAPACITY = 64, BATCH = 32 };

struct page_cache {
    struct spinlock lock;
    struct Page **top;       /* where the next page goes */
    struct Page **quick_end; /* from here on, a page goes through put_slowly() */
    struct Page *stack[CAPACITY];
} __attribute__((aligned(1024))); /* whole cache lines; a power of two makes indexing a shift */

static struct page_cache caches[MAX_HARTS];

bool page_caches_start(void) {
    for (size_t hart = 0; hart < MAX_HARTS && !arena_has_caches; hart++) {
        caches[hart].top = caches[hart].stack;
        caches[hart].quick_end = caches[hart].stack + (pmm_manager->may_cache ? 0 : CAPACITY - 1);
    }
    return arena_has_caches = true;
}

static size_t count_in(const struct page_cache *cache) {
    return (size_t)(cache->top - cache->stack);
}

/* These two need `pmm_lock`. */
static void give_to_manager(struct Page *page) {
    ledger_set_entry(index_of_page(page), ENTRY_EMPTY);
    pmm_manager->free_pages(page, 1);
}

static struct Page *take_from_manager(page_allocator *allocate, size_t n) {
    struct Page *base = allocate(n);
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

size_t nr_free_pages(void) {
    if (!arena_has_caches)
        return uncached_nr_free_pages();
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
    for (struct Page *page;
         count_in(cache) < BATCH - 1 && (page = take_from_manager(pmm_manager->alloc_pages, 1));) {
        ledger_set_entry(index_of_page(page), ENTRY_CACHED);
        *cache->top++ = page;
    }
}

/* The caches may hold just the pages that are missing. It is all done under the locks, or another
 * hart could refill its cache with those pages in between. */
static struct Page *drain_for(page_allocator *allocate, size_t n) {
    struct Page *base;
    do {
        intr_state_t interrupts = lock_everything();
        give_everything_back();
        base = take_from_manager(allocate, n);
        unlock_everything(interrupts);
    } while (!base && pmm_reclaim(n));
    return base;
}

static NOINLINE struct Page *alloc_past_the_cache(size_t n) {
    if (!arena_has_caches || n == 0)
        return uncached_alloc_pages(n);
    intr_state_t interrupts = intr_save();
    struct page_cache *cache = &caches[hart_index()];
    spin_lock(&cache->lock);
    spin_lock(&pmm_lock);
    struct Page *base = take_from_manager(pmm_manager->alloc_pages, n);
    if (n == 1 && cache->top == cache->stack)
        refill(cache);
    spin_unlock(&pmm_lock);
    spin_unlock_intr_restore(&cache->lock, interrupts);
    return base ? base : drain_for(pmm_manager->alloc_pages, n);
}

struct Page *alloc_movable_pages(size_t n) {
    if (!pmm_manager->alloc_movable_pages || n == 0)
        return alloc_pages(n);
    if (!arena_has_caches)
        return uncached_alloc_movable_pages(n);
    intr_state_t interrupts = spin_lock_intr_save(&pmm_lock);
    struct Page *base = take_from_manager(pmm_manager->alloc_movable_pages, n);
    spin_unlock_intr_restore(&pmm_lock, interrupts);
    return base ? base : drain_for(pmm_manager->alloc_movable_pages, n);
}

struct Page *alloc_pages(size_t n) {
    if (unlikely(n != 1 || !arena_has_caches))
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
    ledger_set_entry(index_of_page(page), 1);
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

/* Any page but a caller's plain one goes past the caches, to the guards. */
static inline bool claim_for_a_cache(const struct Page *page) {
    size_t index = index_of_page(page);
    return ledger_covers(index) && page_ref(page) == 0 && ledger_try_to_cache(index);
}

void free_pages(struct Page *page, size_t n) {
    if (unlikely(n != 1 || !arena_has_caches || !claim_for_a_cache(page))) {
        uncached_free_pages(page, n);
        return;
    }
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
