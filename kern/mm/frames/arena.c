/* Lays out the descriptors and the ledger, and starts a manager on them. */
#include "arena.h"

#include "bits.h"
#include "guards.h"
#include "page_cache.h"
#include "util.h"

READ_MOSTLY struct Page *pages;
READ_MOSTLY size_t nbase, npage;
READ_MOSTLY uintptr_t va_pa_offset = (uintptr_t)DIRECT_MAP_BASE;
READ_MOSTLY bool arena_has_caches;
volatile uint64_t calls_finished;
void *pmm_index;
struct frame_range check_area;

static struct frame_range all_ram;
static void *all_storage;
static struct Page *all_pages;
static uint32_t *all_entries; /* of the ledger */
static size_t resets;

/* These three are weak, because a student's struct Page may differ from ours. */
WEAK size_t descriptor_size(void) {
    return sizeof(struct Page);
}

WEAK struct Page *descriptors_in(void *storage) {
    return storage;
}

WEAK void descriptors_reserve(struct Page *base, size_t n) {
    for (struct Page *page = base; page < base + n; page++) {
        page->flags = 1U << PG_reserved;
        page->property = 0;
        page->slab = (struct page_slab_state){0};
        page->page_link.prev = page->page_link.next = NULL;
    }
}

/* Each array has a spare, reserved entry at each end, because ucore-style managers often look at a
 * block's neighbours without a bounds check. */
size_t arena_storage_size(size_t frames) {
    return (frames + 2) * (descriptor_size() + sizeof(*all_entries)) + 2 * CACHE_LINE;
}

/* Room for an array after `end`. It starts a cache line, with space for its spare entry below. */
static void *array_after(const void *end) {
    return (void *)ROUNDUP((uintptr_t)end + sizeof(uint32_t), CACHE_LINE);
}

void arena_use_storage(struct frame_range ram, void *storage, void *index) {
    all_ram = ram;
    all_storage = storage;
    all_pages = descriptor_after(descriptors_in(storage), 1);
    all_entries = array_after((char *)storage + (ram.count + 2) * descriptor_size());
    pmm_index = index;
}

struct arena_storage arena_storage_in_use(void) {
    return (struct arena_storage){all_ram, all_storage, pmm_index};
}

struct frame_range arena_all_ram(void) {
    return all_ram;
}

struct Page *arena_descriptor(size_t frame) {
    return descriptor_after(pages, (ptrdiff_t)(frame - nbase));
}

void arena_reset(struct frame_range window) {
    size_t skipped = window.first - all_ram.first;
    assert(window.first >= all_ram.first && skipped + window.count <= all_ram.count);
    pages = descriptor_after(all_pages, (ptrdiff_t)skipped);
    nbase = window.first;
    npage = window.first + window.count;
    descriptors_reserve(descriptor_after(pages, -1), window.count + 2);
    ledger_start(all_entries + skipped, window.count);
    arena_has_caches = false;
    resets++;
}

bool arena_is_new(size_t *last_seen) {
    bool is_new = *last_seen != resets;
    *last_seen = resets;
    return is_new;
}

void arena_start(const struct pmm_manager *manager, struct frame_range window) {
    arena_reset(window);
    pmm_manager = manager;
    manager->init();
}

void arena_add(struct frame_range range) {
    assert(range.count > 0 && range.first >= nbase && range.first + range.count <= npage);
    guard_new_range(range);
    pmm_manager->init_memmap(arena_descriptor(range.first), range.count);
    calls_finished++;
}

void arena_mark_allocated(struct frame_range block) {
    struct frame_range run = {block.first - nbase, block.count};
    /* This wipes the tags of holes that were there. */
    pages_unreserve(ppn2page(block.first), block.count);
    ledger_set_free(run);
    ledger_add_block(run.first, run.count, run.count);
}

struct frame_range arena_next_hole(size_t from) {
    struct frame_range hole = ledger_next_hole(from - nbase);
    return (struct frame_range){nbase + hole.first, hole.count};
}

void arena_restart(void) {
    pmm_manager->init();
    for (struct frame_range hole = arena_next_hole(nbase); hole.count;
         hole = arena_next_hole(hole.first + hole.count)) {
        descriptors_reserve(arena_descriptor(hole.first), hole.count);
        pmm_manager->init_memmap(arena_descriptor(hole.first), hole.count);
        calls_finished++;
    }
}

static size_t next_power_of_two(size_t n) {
    return n <= SIZE_MAX / 2 ? bit(log2_ceil(n)) : 0;
}

const struct pmm_manager *with_block_size(const struct pmm_manager *manager) {
    static struct pmm_manager copy;
    copy = *manager;
    copy.block_size = next_power_of_two;
    return &copy;
}

const struct pmm_manager *with_its_rounding(const struct pmm_manager *manager,
                                            struct frame_range scratch) {
    if (manager->block_size)
        return manager;
    arena_start(manager, scratch);
    arena_add(scratch);
    size_t before = manager->nr_free_pages();
    bool rounds = before >= 4 && manager->alloc_pages(3) && before - manager->nr_free_pages() == 4;
    return rounds ? with_block_size(manager) : manager;
}

/* Only a kernel that is built with CACHE=1 has page_cache.c, which replaces these. */
WEAK bool page_caches_start(void) {
    return false;
}

WEAK void page_caches_drain(void) {}
